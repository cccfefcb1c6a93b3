import { InputError, type TimeZone } from 'sluice-pm/sdk';
import { detectedReader, type Moments, momentsOf } from '../detection/dates/date-column.js';
import { dateReader } from '../detection/dates/date-format.js';
import { settleDates } from '../detection/dates/date-order.js';
import type { DateOrder } from '../detection/dates/read-date.js';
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
  const durations = columns.find(({ holdsDurations }) => holdsDurations);
  if (durations && !given)
    throw new InputError(
      { file: sheet.file, column: durations.name },
      'it holds durations, not times.',
      `Add a date to them, or count them from 1970 with dateFormat=unix, or add ${durations === roles.time ? 'time' : 'start'}=none.`,
    );
  const { order, mixed } = given ? {} : settleDates(columns, zone, (column, code) => sheet.place(column, code));
  if (mixed) sheet.notes.push('some dates have the day first and some the month, and none is in doubt');
  const read = (column: TextColumn) =>
    momentsOf(column, zone, given ?? mixed ?? detectedReader(column, order ?? 'dmy', zone, sheet.dayShift), {
      patternOnly: given !== undefined,
    });
  return { moments: new Map(columns.map((column) => [column, read(column)])), order };
}
