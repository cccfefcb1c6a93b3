import { type FilePlace, InputError, type TimeZone } from 'sluice-pm/sdk';
import type { TextColumn } from '../../sources/text-column.js';
import { type OrderEvidence, orderEvidence, orderInName } from './date-column.js';
import type { DateReader } from './date-format.js';
import { mixedReader } from './mixed-patterns.js';
import { type DateOrder, dayOf, readDate } from './read-date.js';

type PlaceOf = (column: TextColumn, code: number) => FilePlace;

/** The order of day and month in some columns, or a reader if they mix orders beyond doubt. It throws if one is open. */
export function settleDates(
  columns: readonly TextColumn[],
  zone: TimeZone,
  placeOf: PlaceOf,
): { order?: DateOrder; mixed?: DateReader } {
  const evidence = orderEvidence(columns);
  const mixed = evidence.conflicts ? mixedReader(columns, zone) : undefined;
  return mixed ? { mixed } : { order: settleOrder(columns, evidence, placeOf) };
}

function settleOrder(columns: readonly TextColumn[], ofAll: OrderEvidence, placeOf: PlaceOf): DateOrder | undefined {
  for (const first of columns) {
    const { orders, doubtful } =
      first === columns[0] ? ofAll : orderEvidence([first, ...columns.filter((column) => column !== first)]);
    if (!doubtful) continue;
    const named = columns.map(orderInName).find((order) => order && orders.includes(order));
    if (named || orders.length === 1) return named ?? orders[0];
    refuseMixedOrders(first, placeOf);
    const mark = /\D+/.exec(doubtful.text)?.[0] ?? '/';
    const year = readDate(doubtful.text)?.shortYear ? 'yy' : 'yyyy';
    const fields = { d: 'dd', m: 'MM', y: year };
    const patterns = orders.map(
      (order) => `dateFormat='${[...order].map((letter) => fields[letter as 'd']).join(mark)}'`,
    );
    const problem = `the order of day and month in ${doubtful.text} is open, and the column does not settle it.`;
    throw new InputError(placeOf(first, doubtful.code), problem, `Add ${patterns.join(' or ')}.`);
  }
  return undefined;
}

/** No pattern can help a column in which some dates must have the day first, and others the month. */
function refuseMixedOrders(column: TextColumn, placeOf: PlaceOf): void {
  const only: Partial<Record<DateOrder, { text: string; code: number }>> = {};
  column.every((text, code) => {
    const date = readDate(text);
    const orders = (['dmy', 'mdy'] as const).filter((order) => date && !Number.isNaN(dayOf(date, order)));
    if (orders.length === 1) only[orders[0]] ??= { text, code };
    return !(only.dmy && only.mdy);
  });
  if (!only.dmy || !only.mdy) return;
  const { line } = placeOf(column, only.dmy.code);
  const other = line === undefined ? only.dmy.text : `${only.dmy.text} on line ${line}`;
  const problem = `${only.mdy.text} has the month first, but ${other} has the day first.`;
  throw new InputError(placeOf(column, only.mdy.code), problem, 'Write all dates in one order.');
}
