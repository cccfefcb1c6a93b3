// Where the date and the time of day have a column each, these make them one.
import { holdsClocks } from '../detection/dates/date-column.js';
import { readDate } from '../detection/dates/read-date.js';
import { isMissing } from '../detection/missing.js';
import { plainName } from '../detection/role-names.js';
import type { Roles } from '../detection/roles.js';
import type { Sheet } from '../sources/sheet.js';
import { TextColumn } from '../sources/text-column.js';

const JOINED_AT_ONCE = 1 << 17;
const CLOCK_NAME = /time|zeit|hora|heure|tijd|ora|clock|^column\d+$/;
const COMPACT_CLOCK = /^([01]\d|2[0-3])([0-5]\d)([0-5]\d)$/;

interface Asked {
  readonly time?: string;
  readonly start?: string;
  readonly dateFormat?: string;
}

/** Joins the columns that the user names as `Date + Time`. */
export function joinNamedClocks(sheet: Sheet, asked: Asked): void {
  const named = (name: string) => sheet.columns.find((column) => plainName(column.name) === plainName(name));
  for (const text of [asked.start, asked.time]) {
    if (text === undefined || named(text)) continue;
    const [date, clock, third] = text.split('+').map(named);
    if (date && clock && !third) join(sheet, date, clock, asked);
  }
}

/** Joins a column of bare dates with the times of day that are named like it, or stand next to it. */
export function joinClocks(sheet: Sheet, roles: Roles, asked: Asked): void {
  for (const role of ['start', 'time'] as const) {
    const date = roles[role];
    if (!date?.sample().every((text) => !readDate(text)?.clock.millis) || holdsClocks(date)) continue;
    const next = sheet.columns[sheet.columns.indexOf(date) + 1];
    const stem = plainName(date.name).replace(/date|datum|day/, '');
    const clocks = sheet.columns.filter(
      (column) =>
        column !== date && CLOCK_NAME.test(plainName(column.name)) && (holdsClocks(column) || isCompact(column)),
    );
    const clock =
      clocks.find(({ name }) => plainName(name).replace(/uhrzeit|time|zeit/, '') === stem) ??
      clocks.find((column) => column === next && !/dur|elapsed|wait|spent|process/i.test(column.name));
    if (clock) roles[role] = join(sheet, date, clock, asked);
  }
}

/** Whether it holds times such as 130000, as SAP writes them. A spreadsheet drops their first zeros. */
function isCompact(column: TextColumn): boolean {
  const isClock = (text: string) => isMissing(text) || COMPACT_CLOCK.test(text.padStart(6, '0'));
  return column.sample().some((text) => /^\d{5}/.test(text)) && column.every(isClock);
}

function join(sheet: Sheet, date: TextColumn, clock: TextColumn, { dateFormat }: Asked): TextColumn {
  const joined = new TextColumn(`${date.name} + ${clock.name}`);
  const pattern = dateFormat === undefined || dateFormat.includes(':') ? '$1:$2:$3' : '$&';
  const spell = isCompact(clock) ? (text: string) => text.padStart(6, '0').replace(COMPACT_CLOCK, pattern) : String;
  for (let from = 0; from < sheet.length; from += JOINED_AT_ONCE) {
    const rows = new Int32Array(Math.min(JOINED_AT_ONCE, sheet.length - from)).map((_, at) => from + at);
    const [days, times] = [date, clock].map((column) => column.values(column.codesAt(rows)));
    for (const [at, row] of rows.entries()) {
      const day = days[at].replace(/[T ]0?0:00(:00(\.0+)?)?$/, '');
      if (!isMissing(day)) joined.set(row, isMissing(times[at]) ? day : `${day} ${spell(times[at])}`);
    }
  }
  sheet.columns = sheet.columns.with(sheet.columns.indexOf(date), joined).filter((column) => column !== clock);
  return joined;
}
