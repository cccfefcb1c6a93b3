// How a log measures durations: round the clock, or in working hours only.
import { SluiceError, UsageError } from '../plugin/errors.js';
import type { Format } from '../view/format.js';
import { OffsetChanges } from './offset-changes.js';

/** When people work. */
export interface WorkingHours {
  /** The days of the week on which a shift begins, from 0 for Sunday. */
  readonly days: readonly number[];
  /** Minutes after midnight on the wall clock. A shift with `to` before `from` ends on the next day. */
  readonly from: number;
  readonly to: number;
  /** A name such as `Europe/Berlin`, or an offset. With `offsets`, it only describes them. */
  readonly timezone: string;
  /** The dates on which no shift begins, as `2024-12-25`. */
  readonly holidays: readonly string[];
  /** Where no zone is known: the offsets that the log's times carry, in minutes east of UTC, each from its time on. */
  readonly offsets?: readonly (readonly [time: number, minutes: number])[];
}

/** Measures durations. Take every duration through `log.clock`, and it follows `working-hours`. */
export interface Clock {
  /** Set if only working time counts. */
  readonly hours?: WorkingHours;
  /** For a caption: `calendar time`, or `working hours (Mon–Fri, 09:00–17:00, UTC)`. */
  readonly description: string;
  /** The seconds that count between two times in milliseconds: negative if `to` is earlier, NaN if either is. */
  seconds(from: number, to: number): number;
  /** What the clock shows at a time, in milliseconds. Only the difference of two readings means anything. */
  reading(time: number): number;
}

const MINUTE = 60_000;
const DAY = 86_400_000;
/** The years 1 to 9999. */
const EARLIEST = -719_162 * DAY;
const LATEST = 2_932_897 * DAY;
const DAY_NAMES = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'];

const CALENDAR_TIME: Clock = {
  description: 'calendar time',
  seconds: (from, to) => (to - from) / 1000,
  reading: (time) => time,
};

/** The clock for some working hours; without them, the one that always runs. */
export function clockFor(hours?: WorkingHours): Clock {
  return hours ? new WorkingClock(hours) : CALENDAR_TIME;
}

/** How to show the durations of a clock, or of one with this description. Working time is never put in days of 24 hours. */
export function durationFormat(clock: Clock | string | undefined): Format {
  const description = typeof clock === 'object' ? clock.description : clock;
  return description === undefined || description === CALENDAR_TIME.description ? 'duration' : 'hours';
}

/** Counts the working time up to a time on the wall clock, by whole weeks, so that a far date costs nothing. */
class Shifts {
  /** The holidays on which a shift would begin, as days since 1970. */
  private readonly holidays: readonly number[];
  private readonly length: number;
  /** The shift that began last before the time last read. The next time is often near it. */
  private readonly current = { start: Number.NaN, length: Number.NaN, before: Number.NaN };

  constructor(private readonly hours: WorkingHours) {
    const days = new Set(hours.holidays.map((date) => Date.parse(date) / DAY));
    this.holidays = [...days].filter((day) => this.isWeekday(day));
    this.length = (hours.to > hours.from ? hours.to - hours.from : hours.to + 24 * 60 - hours.from) * MINUTE;
  }

  workedUntil(wallClock: number): number {
    const { current } = this;
    if (!(wallClock >= current.start && wallClock < current.start + DAY)) this.moveTo(wallClock);
    return current.before + Math.min(current.length, wallClock - current.start);
  }

  private moveTo(wallClock: number): void {
    const { from, days } = this.hours;
    const day = Math.floor((wallClock - from * MINUTE) / DAY);
    const weeks = Math.floor(day / 7);
    let shifts = weeks * days.length;
    for (let earlier = weeks * 7; earlier < day; earlier++) shifts += Number(this.isWeekday(earlier));
    for (const holiday of this.holidays) shifts -= Number(holiday < day);
    this.current.start = day * DAY + from * MINUTE;
    this.current.length = this.isWeekday(day) && !this.holidays.includes(day) ? this.length : 0;
    this.current.before = shifts * this.length;
  }

  private isWeekday(day: number): boolean {
    // 1 January 1970 was a Thursday.
    return this.hours.days.includes((((day + 4) % 7) + 7) % 7);
  }
}

class WorkingClock implements Clock {
  private readonly shifts: Shifts;
  private readonly changes: OffsetChanges;
  /** The stretch with one offset that holds the time last read. `skipped` is the working time that earlier changes jumped over. */
  private readonly current = { from: Number.NaN, to: Number.NaN, offset: Number.NaN, skipped: Number.NaN };

  constructor(readonly hours: WorkingHours) {
    if (hours.days.length === 0 || hours.from === hours.to)
      throw new UsageError('These working hours have no working time.');
    const shifts = new Shifts({ ...hours, days: [...new Set(hours.days)] });
    this.shifts = shifts;
    this.changes = hours.offsets
      ? OffsetChanges.recorded(hours.offsets)
      : OffsetChanges.ofZone(hours.timezone, (from, to) => shifts.workedUntil(to) - shifts.workedUntil(from));
  }

  get description(): string {
    const { days, from, to, timezone, holidays } = this.hours;
    const week = [1, 2, 3, 4, 5, 6, 0];
    const places = week.flatMap((day, place) => (days.includes(day) ? [place] : []));
    const names = places.map((place) => DAY_NAMES[week[place]]);
    const isRange = names.length > 2 && places[places.length - 1] - places[0] === places.length - 1;
    const time = (minutes: number): string =>
      [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, '0')).join(':');
    const free = holidays.length > 0 ? `, ${holidays.length} holiday${holidays.length > 1 ? 's' : ''}` : '';
    return `working hours (${isRange ? `${names[0]}–${names.at(-1)}` : names.join(' ')}, ${time(from)}–${time(to)}, ${timezone}${free})`;
  }

  seconds(from: number, to: number): number {
    return (this.reading(to) - this.reading(from)) / 1000;
  }

  reading(time: number): number {
    const { current } = this;
    if (!(time >= current.from && time < current.to)) {
      if (!Number.isFinite(time)) return time;
      if (time < EARLIEST || time >= LATEST)
        throw new SluiceError('Working hours cover the years 1 to 9999. Filter out the events with other times.');
      const { from, to, offset, skipped } = this.changes.stretchAt(time);
      current.from = Math.max(EARLIEST, from);
      current.to = Math.min(LATEST, to);
      current.offset = offset;
      current.skipped = skipped;
    }
    return this.shifts.workedUntil(time + current.offset) - current.skipped;
  }
}
