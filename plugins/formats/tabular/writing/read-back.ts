// CSV has no types, so reading it takes a column of text for numbers, booleans or dates if all its values look so.
import { counted } from 'sluice-pm/experimental';
import { definedType } from 'sluice-pm/sdk';
import { readDate } from '../detection/dates/read-date.js';
import { isMissing } from '../detection/missing.js';
import { isNumberText } from '../detection/numbers.js';
import { caseKeyOf, namesAnId } from '../detection/role-names.js';
import { cellText, type Grid } from '../sources/grid.js';

const MOST_NAMED = 3;

/** For each type that is detected: which texts look like it, and which of those come back spelt the same. */
const TYPES: readonly { fits(text: string): boolean; survives(text: string): boolean }[] = [
  { fits: isNumberText, survives: (text) => /^-?\d+$/.test(text) || String(Number(text)) === text },
  { fits: (text) => /^(true|false)$/i.test(text), survives: (text) => text === text.toLowerCase() },
  { fits: (text) => !/^\d+$/.test(text) && readDate(text) !== undefined, survives: () => false },
];

/** Warns of the columns of a log in which reading the table back would change a text, as with `NA` or `1.10`. */
export function warnOfRetyping({ length, columns }: Grid, warn: (message: string) => void): void {
  const changed = columns.flatMap((column) => {
    const key = caseKeyOf(column.name);
    if (namesAnId(column.name) || definedType(key ?? column.name, key ? 'trace' : 'event')) return [];
    const text = firstChanged(length, column.cell);
    return text === undefined ? [] : `${JSON.stringify(text)} in column "${column.name}"`;
  });
  if (changed.length === 0) return;
  const more =
    changed.length > MOST_NAMED ? `, and text in ${counted(changed.length - MOST_NAMED, 'more column')}` : '';
  warn(
    `Reading this table back changes text that looks like a number, a date or no value: ${changed.slice(0, MOST_NAMED).join(', ')}${more}. Write Parquet or XES to keep it.`,
  );
}

function firstChanged(length: number, cellAt: Grid['columns'][number]['cell']): string | undefined {
  let type: (typeof TYPES)[number] | undefined;
  let [changed, previous]: (string | undefined)[] = [];
  for (let row = 0; row < length; row++) {
    const cell = cellAt(row);
    if (!cell || (type && cell.type !== 'string')) continue;
    const text = cellText(cell);
    if (text === previous || text === '') continue;
    previous = text;
    if (!isMissing(text)) {
      type ??= TYPES.find(({ fits }) => fits(text));
      if (!type?.fits(text)) return undefined;
    }
    if (cell.type === 'string' && (isMissing(text) || !type?.survives(text))) changed ??= text;
  }
  return type && changed;
}
