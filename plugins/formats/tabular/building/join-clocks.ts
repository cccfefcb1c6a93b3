// Where the date and the time of day have a column each, these make them one.

import { holdsClocks, isNoDate } from '../detection/dates/date-column.js';
import { readDate } from '../detection/dates/read-date.js';
import { isMissing } from '../detection/missing.js';
import { plainName } from '../detection/role-names.js';
import type { Roles } from '../detection/roles.js';
import type { Sheet } from '../sources/sheet.js';
import type { TextColumn } from '../sources/text-column.js';
import { combined } from './join-columns.js';

const CLOCK_NAME = /time|zeit|zet$|tm$|tim$|hora|heure|tijd|ora|clock|^column\d+$/;
const COMPACT_CLOCK = /^([01]\d|2[0-3]|24(?=0000))([0-5]\d)([0-5]\d)$/;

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
    const stem = plainName(date.name).replace(/date|datum|day|dat$|dt$/, '');
    const clocks = sheet.columns.filter(
      (column) =>
        column !== date &&
        CLOCK_NAME.test(plainName(column.name)) &&
        (holdsClocks(column) || isCompact(column) || isDayAndFraction(date, column)),
    );
    const clock =
      clocks.find(({ name }) => plainName(name).replace(/uhrzeit|time|zeit|zet$|tm$|tim$/, '') === stem) ??
      clocks.find((column) => column === next && !/dur|elapsed|wait|spent|process/i.test(column.name));
    if (clock) roles[role] = join(sheet, date, clock, asked);
  }
}

/** Whether it holds times such as 130000, as SAP writes them. A spreadsheet drops their first zeros. */
function isCompact(column: TextColumn): boolean {
  return column.sample().some((text) => /^\d{5}/.test(text)) && column.every(isCompactClock);
}

/** A sheet without styles gives a date as its day number, and a time of day as a fraction of a day. */
function isDayAndFraction(date: TextColumn, clock: TextColumn): boolean {
  const isFraction = (text: string) => isMissing(text) || (Number(text) >= 0 && Number(text) < 1);
  const isDay = (text: string) => /^\d{5}$/.test(text);
  return date.sample().every(isDay) && clock.sample().some((text) => Number(text) > 0) && clock.every(isFraction);
}

function isCompactClock(text: string): boolean {
  return isMissing(text) || COMPACT_CLOCK.test(text.padStart(6, '0'));
}

function join(sheet: Sheet, date: TextColumn, clock: TextColumn, { dateFormat }: Asked): TextColumn {
  const pattern = dateFormat === undefined || dateFormat.includes(':') ? '$1:$2:$3' : '$&';
  const spell = isCompact(clock) ? (text: string) => text.padStart(6, '0').replace(COMPACT_CLOCK, pattern) : String;
  const isSum = isDayAndFraction(date, clock);
  const joined = combined(sheet, `${date.name} + ${clock.name}`, [date, clock], ([text, time]) => {
    const day = text.replace(/[T ]0?0:00(:00(\.0+)?)?$/, '');
    if (isNoDate(day)) return '';
    if (isMissing(time)) return day;
    return isSum && /^\d+$/.test(day) ? String(Number(day) + Number(time)) : `${day} ${spell(time)}`;
  });
  sheet.columns = sheet.columns.with(sheet.columns.indexOf(date), joined).filter((column) => column !== clock);
  return joined;
}
