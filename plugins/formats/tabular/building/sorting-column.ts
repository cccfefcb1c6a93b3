// The column that orders the events of a case which have the same time.
import { type Column, ColumnBuilder } from 'sluice-pm/sdk';
import { holdsDates } from '../detection/dates/date-column.js';
import { readStamp } from '../detection/dates/read-date.js';
import { isMissing } from '../detection/missing.js';
import { namesASorting } from '../detection/role-names.js';
import { columnNamed, type Roles } from '../detection/roles.js';
import type { Sheet } from '../sources/sheet.js';
import type { TextColumn } from '../sources/text-column.js';

export interface Sorting {
  readonly column: TextColumn;
  /** By code, a number that sorts as the value does; NaN for no value. */
  readonly ranks: Column;
}

const numberOf = (text: string): number => Number(text.replace(',', '.'));
const holdsNumbers = (column: TextColumn): boolean =>
  column.every((text) => isMissing(text) || !Number.isNaN(numberOf(text)));

/** The column asked for, or else one of numbers whose name says that it sorts. */
export function findSorting(sheet: Sheet, roles: Roles, asked?: string): Sorting | undefined {
  const fits = (column: TextColumn) =>
    namesASorting(column.name) && column.size > 1 && !Object.values(roles).includes(column) && holdsNumbers(column);
  const column = asked === undefined ? sheet.columns.find(fits) : columnNamed(sheet, 'order', asked);
  if (!column) return undefined;
  const rankOf = ranking(column);
  const ranks = new ColumnBuilder();
  ranks.push(Number.NaN);
  column.every((text) => {
    ranks.push(isMissing(text) ? Number.NaN : rankOf(text));
    return true;
  });
  return { column, ranks: ranks.finish() };
}

/** Numbers and ISO times sort by their value. Anything else sorts as text, but with "step 9" before "step 10". */
function ranking(column: TextColumn): (text: string) => number {
  // A float would merge numbers of more than 15 digits.
  if (holdsNumbers(column) && column.every((text) => !/^\d{16}/.test(text))) return numberOf;
  const timeOf = (text: string) => readStamp(text, 'ymd', () => 0)?.time ?? Number.NaN;
  if (holdsDates(column) && column.every((text) => isMissing(text) || !Number.isNaN(timeOf(text)))) return timeOf;
  const texts = new Set<string>();
  column.every((text) => texts.add(text).size > 0);
  const sorted = [...texts].sort(new Intl.Collator('en', { numeric: true }).compare);
  const ranks = new Map(sorted.map((text, rank) => [text, rank]));
  return (text) => ranks.get(text) ?? Number.NaN;
}
