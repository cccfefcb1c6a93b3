import { SluiceError } from '../plugin/errors.js';
import type { TimeZone } from './timestamp.js';

/** A stretch of the calendar. */
export type Period = 'day' | 'week' | 'month';

const DAY = 86_400_000;
const MOST_PERIODS = 20_000;

/** The calendar periods that `[from, to]` touches: the date on which each begins, and when it begins and ends. Weeks begin on Monday. */
export function periodsOf(
  from: number,
  to: number,
  period: Period,
  zone: TimeZone,
): { label: string; start: number; end: number }[] {
  if (!(from <= to)) return [];
  const moment = (wallClock: Date): number => Number(wallClock) - zone(Number(wallClock)) * 60_000;
  // A day early, because the period may have begun on the day before in UTC.
  const day = new Date(Math.floor(from / DAY - 1) * DAY);
  if (period === 'week') day.setUTCDate(day.getUTCDate() - ((day.getUTCDay() + 6) % 7));
  if (period === 'month') day.setUTCDate(1);
  const periods = [];
  while (moment(day) <= to) {
    const [label, start] = [day.toISOString().slice(0, -14), moment(day)];
    if (period === 'month') day.setUTCMonth(day.getUTCMonth() + 1);
    else day.setUTCDate(day.getUTCDate() + (period === 'week' ? 7 : 1));
    if (moment(day) > from) periods.push({ label, start, end: moment(day) });
    if (periods.length > MOST_PERIODS)
      throw new SluiceError(
        `That is more than ${MOST_PERIODS} periods.\nTake longer ones, or a shorter window of time.`,
      );
  }
  return periods;
}
