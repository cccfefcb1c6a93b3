import { InputError, type TimeZone } from 'sluice-pm/sdk';
import {
  detectedReader,
  holdsClocks,
  type Moments,
  momentsOf,
  orderEvidence,
  orderInName,
} from './dates/date-column.js';
import { dateReader } from './dates/date-format.js';
import { type DateOrder, readDate } from './dates/read-date.js';
import { isMissing } from './missing.js';
import { plainName } from './role-names.js';
import type { Roles } from './roles.js';
import type { Sheet } from './sheet.js';
import { TextColumn } from './text-column.js';

const JOINED_AT_ONCE = 1 << 17;
const CLOCK_NAME = /time|zeit|hora|heure|tijd|ora|clock|^column\d+$/;

/** Where the date and the time of day have a column each, makes them one. */
export function joinClocks(sheet: Sheet, roles: Roles): void {
  for (const role of ['start', 'time'] as const) {
    const date = roles[role];
    if (!date?.sample().every((text) => !readDate(text)?.clock.millis) || holdsClocks(date)) continue;
    const at = sheet.columns.indexOf(date);
    const stem = plainName(date.name).replace(/date|datum|day/, '');
    const clocks = sheet.columns.filter((column) => CLOCK_NAME.test(plainName(column.name)) && holdsClocks(column));
    const clock =
      clocks.find(({ name }) => plainName(name).replace(/uhrzeit|time|zeit/, '') === stem) ??
      clocks.find((column) => column === sheet.columns[at + 1] && !/dur|elapsed|wait|spent|process/i.test(column.name));
    if (!clock) continue;
    const joined = joinedColumn(date, clock, sheet.length);
    sheet.columns = sheet.columns.with(at, joined).filter((column) => column !== clock);
    roles[role] = joined;
  }
}

function joinedColumn(date: TextColumn, clock: TextColumn, length: number): TextColumn {
  const joined = new TextColumn(`${date.name} + ${clock.name}`);
  for (let from = 0; from < length; from += JOINED_AT_ONCE) {
    const rows = new Int32Array(Math.min(JOINED_AT_ONCE, length - from)).map((_, at) => from + at);
    const [days, times] = [date, clock].map((column) => column.values(column.codesAt(rows)));
    for (const [at, row] of rows.entries()) {
      const day = days[at].replace(/[T ]0?0:00(:00(\.0+)?)?$/, '');
      if (!isMissing(day)) joined.set(row, isMissing(times[at]) ? day : `${day} ${times[at]}`);
    }
  }
  return joined;
}

/** The end and start columns as moments, and the order of day and month that they were read in. */
export function eventTimes(
  sheet: Sheet,
  roles: Roles,
  zone: TimeZone,
  dateFormat?: string,
): { moments: Map<TextColumn, Moments>; order?: DateOrder } {
  const columns = [roles.time, roles.start].filter((column) => column !== undefined);
  const given = dateFormat === undefined ? undefined : dateReader(dateFormat, zone);
  const order = given ? undefined : settleOrder(sheet, columns);
  const read = (column: TextColumn) => momentsOf(column, given ?? detectedReader(column, order ?? 'dmy', zone));
  return { moments: new Map(columns.map((column) => [column, read(column)])), order };
}

function settleOrder(sheet: Sheet, columns: readonly TextColumn[]): DateOrder | undefined {
  for (const first of columns) {
    const { orders, doubtful } = orderEvidence([first, ...columns.filter((column) => column !== first)]);
    if (!doubtful) continue;
    const named = columns.map(orderInName).find((order) => order && orders.includes(order));
    if (named || orders.length === 1) return named ?? orders[0];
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
