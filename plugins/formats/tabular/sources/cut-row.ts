import { readDate } from '../detection/dates/read-date.js';
import type { Sheet } from './sheet.js';

/** A warning if the last row looks like the end of a broken download. `unended` says that no line end follows it. */
export function cutRowWarning(sheet: Sheet, unended: boolean): string | undefined {
  if (sheet.length < 2) return undefined;
  const line = sheet.lines.get(sheet.length - 1);
  const lacksCells = sheet.short.count === 1 && sheet.short.line === line;
  if (!lacksCells && !(unended && endsMidCell(sheet))) return undefined;
  const sign = lacksCells ? 'has fewer cells than all the others' : 'ends in the middle of a value';
  return `the last row, on line ${line}, ${sign}. If the file was cut short, export it again.`;
}

/** Whether the very last cell is a date shorter than all the others, or the beginning of a word that recurs above. */
function endsMidCell({ columns, length }: Sheet): boolean {
  const column = columns[columns.length - 1];
  const code = column.codes.get(length - 1);
  if (code === 0 || column.firstRowOf(code) < length - 1) return false;
  const last = column.value(code);
  const others = column.sample().filter((text) => text !== last);
  if (others.length === 0) return false;
  if (readDate(others[0])) return others.every((text) => text.length === others[0].length && text.length > last.length);
  return column.size * 2 < length && /\p{L}$/u.test(last) && others.some((text) => text.startsWith(last));
}
