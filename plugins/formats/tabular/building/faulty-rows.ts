import { type Column, ColumnBuilder, InputError } from 'sluice-pm/sdk';
import type { Moments } from '../detection/dates/date-column.js';
import type { Roles } from '../detection/roles.js';
import type { Fault, Sheet } from '../sources/sheet.js';
import type { TextColumn } from '../sources/text-column.js';

interface Check {
  readonly column: TextColumn;
  isBad(code: number): boolean;
  explain(code: number): [problem: string, cure: string];
}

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
  for (let row = 0, { length } = sheet; row < length; row++) {
    let failed = 0;
    while (failed < checks.length && !checks[failed].isBad(checks[failed].column.codes.get(row))) failed++;
    if (failed === checks.length) continue;
    marks.set(row, 1);
    count++;
    const line = sheet.lines.get(row);
    if (first && first.line <= line) continue;
    const { column, explain } = checks[failed];
    const [problem, cure] = explain(column.codes.get(row));
    first = { line, column: column.name, problem, cure };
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
  const isBad = (code: number): boolean => code === 0;
  const checks = (['case', 'activity'] as const).map(
    (role): Check => ({ column: roles[role], isBad, explain: () => [`the row has no ${role}.`, 'Fill it in'] }),
  );
  for (const [column, { unreadable }] of moments) {
    if (!unreadable) continue;
    checks.push({
      column,
      isBad: (code) => unreadable.get(code) === 1,
      explain: (code) => notADate(column.value(code)),
    });
  }
  return checks;
}

function notADate(text: string): [string, string] {
  const cure = /^[\d.,]+$/.test(text)
    ? 'Name its unit with dateFormat=unix, unix-ms or excel, ignore the column with time=none'
    : 'Correct it, give its pattern with dateFormat=';
  return [`${JSON.stringify(text.slice(0, 80))} is not a date.`, cure];
}
