import { gather, pagesOf } from 'sluice-pm/experimental';
import { type Column, ColumnBuilder, InputError } from 'sluice-pm/sdk';
import type { Moments } from '../detection/dates/date-column.js';
import type { Roles } from '../detection/roles.js';
import type { Fault, Sheet } from '../sources/sheet.js';
import type { TextColumn } from '../sources/text-column.js';

interface Check {
  readonly column: TextColumn;
  /** For each of some codes, 1 if it is bad. */
  marksOf(codes: Int32Array): Int32Array;
  explain(code: number): [problem: string, cure: string];
}

const NONE = new Int32Array();

/** Marks with 1 the rows that cannot be events. It throws for the first, unless they are to be skipped. */
export function faultyRows(
  sheet: Sheet,
  roles: Roles,
  moments: ReadonlyMap<TextColumn, Moments>,
  onSkip?: (count: number, first: Fault) => void,
): Column {
  const checks = checksOf(roles, moments);
  const marks = new ColumnBuilder();
  let { first, count } = sheet.overlong;
  const pages = checks.map(({ column }) => pagesOf(column.codes, sheet.length));
  for (const [from, { length }] of pagesOf(sheet.lines)) {
    const codes = pages.map((each) => each.next().value[1]);
    const bad = checks.map(({ marksOf }, index) => marksOf(codes[index]));
    if (!bad.some((each) => each.includes(1))) continue;
    for (let at = 0; at < length; at++) {
      const failed = bad.findIndex((each) => each[at] === 1);
      if (failed < 0) continue;
      marks.set(from + at, 1);
      // A format that is read by columns cannot pass over its empty rows any sooner.
      if (sheet.columns.every((column) => column.codes.get(from + at) === 0)) continue;
      count++;
      const line = sheet.lines.get(from + at);
      if (first && first.line <= line) continue;
      const [problem, cure] = checks[failed].explain(codes[failed][at]);
      first = { line, column: checks[failed].column.name, problem, cure };
    }
  }
  const faulty = marks.finish(sheet.length);
  if (!first) return faulty;
  if (!onSkip) {
    const others = count > 1 ? ` ${count - 1} more ${count === 2 ? 'row has a fault' : 'rows have faults'}.` : '';
    throw new InputError(
      { file: sheet.file, ...first },
      first.problem + others,
      `${first.cure}, or add skipBadRows=true.`,
    );
  }
  onSkip(count, first);
  return faulty;
}

function checksOf(roles: Roles, moments: ReadonlyMap<TextColumn, Moments>): Check[] {
  const marksOf = (codes: Int32Array) => (codes.includes(0) ? codes.map((code) => Number(code === 0)) : NONE);
  const checks = (['case', 'activity'] as const).map(
    (role): Check => ({ column: roles[role], marksOf, explain: () => [`the row has no ${role}.`, 'Fill it in'] }),
  );
  for (const [column, { unreadable }] of moments) {
    if (!unreadable) continue;
    checks.push({
      column,
      marksOf: (codes) => gather(unreadable, codes, new Int32Array(codes.length)),
      explain: (code) => notADate(column.value(code)),
    });
  }
  return checks;
}

function notADate(text: string): [string, string] {
  const cure = /^[\d.,]+$/.test(text)
    ? 'Name its unit with dateFormat=unix, unix-ms, excel or julian, ignore the column with time=none'
    : 'Correct it, give its pattern with dateFormat=';
  return [`${JSON.stringify(text.slice(0, 80))} is not a date.`, cure];
}
