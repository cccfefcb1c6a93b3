import { InputError, type TimeZone } from 'sluice-pm/sdk';
import {
  detectedReader,
  type Moments,
  momentsOf,
  type OrderEvidence,
  orderEvidence,
  orderInName,
} from '../detection/dates/date-column.js';
import { dateReader } from '../detection/dates/date-format.js';
import { mixedReader } from '../detection/dates/mixed-patterns.js';
import { type DateOrder, dayOf, readDate } from '../detection/dates/read-date.js';
import type { Roles } from '../detection/roles.js';
import type { Sheet } from '../sources/sheet.js';
import type { TextColumn } from '../sources/text-column.js';

/** The end and start columns as moments, and the order of day and month that they were read in. */
export function eventTimes(
  sheet: Sheet,
  roles: Roles,
  zone: TimeZone,
  dateFormat?: string,
): { moments: Map<TextColumn, Moments>; order?: DateOrder } {
  const columns = [roles.time, roles.start].filter((column) => column !== undefined);
  const given = dateFormat === undefined ? undefined : dateReader(dateFormat, zone, sheet.dayShift);
  const evidence = given ? undefined : orderEvidence(columns);
  const mixed = evidence?.conflicts ? mixedReader(columns, zone) : undefined;
  if (mixed) sheet.notes.push('some dates have the day first and some the month, and none is in doubt');
  const order = evidence && !mixed ? settleOrder(sheet, columns, evidence) : undefined;
  const read = (column: TextColumn) =>
    momentsOf(column, zone, given ?? mixed ?? detectedReader(column, order ?? 'dmy', zone, sheet.dayShift), {
      patternOnly: given !== undefined,
    });
  return { moments: new Map(columns.map((column) => [column, read(column)])), order };
}

function settleOrder(sheet: Sheet, columns: readonly TextColumn[], ofAll: OrderEvidence): DateOrder | undefined {
  for (const first of columns) {
    const { orders, doubtful } =
      first === columns[0] ? ofAll : orderEvidence([first, ...columns.filter((column) => column !== first)]);
    if (!doubtful) continue;
    const named = columns.map(orderInName).find((order) => order && orders.includes(order));
    if (named || orders.length === 1) return named ?? orders[0];
    refuseMixedOrders(sheet, first);
    const mark = /\D+/.exec(doubtful.text)?.[0] ?? '/';
    const year = readDate(doubtful.text)?.shortYear ? 'yy' : 'yyyy';
    const fields = { d: 'dd', m: 'MM', y: year };
    const patterns = orders.map(
      (order) => `dateFormat='${[...order].map((letter) => fields[letter as 'd']).join(mark)}'`,
    );
    const problem = `the order of day and month in ${doubtful.text} is open, and the column does not settle it.`;
    throw new InputError(sheet.place(first, doubtful.code), problem, `Add ${patterns.join(' or ')}.`);
  }
  return undefined;
}

/** No pattern can help a column in which some dates must have the day first, and others the month. */
function refuseMixedOrders(sheet: Sheet, column: TextColumn): void {
  const only: Partial<Record<DateOrder, { text: string; code: number }>> = {};
  column.every((text, code) => {
    const date = readDate(text);
    const orders = (['dmy', 'mdy'] as const).filter((order) => date && !Number.isNaN(dayOf(date, order)));
    if (orders.length === 1) only[orders[0]] ??= { text, code };
    return !(only.dmy && only.mdy);
  });
  if (!only.dmy || !only.mdy) return;
  const other = `${only.dmy.text} on line ${sheet.place(column, only.dmy.code).line}`;
  const problem = `${only.mdy.text} has the month first, but ${other} has the day first.`;
  throw new InputError(sheet.place(column, only.mdy.code), problem, 'Write all dates in one order.');
}
