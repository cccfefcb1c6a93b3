// How a log measures durations: round the clock, or in working hours only.
import { SluiceError, UsageError } from '../plugin/errors.js';
import { type TimeZone, timeZone } from './timestamp.js';

/** When people work. */
export interface WorkingHours {
  /** The days of the week on which a shift begins, from 0 for Sunday. */
  readonly days: readonly number[];
  /** Minutes after midnight on the wall clock. A shift with `to` before `from` ends on the next day. */
  readonly from: number;
  readonly to: number;
  /** A name such as `Europe/Berlin`, or an offset. */
  readonly timezone: string;
  /** The dates on which no shift begins, as `2024-12-25`. */
  readonly holidays: readonly string[];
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

const [MINUTE, DAY] = [60_000, 86_400_000];
/** Readings count from this day, 1 January 2020, which is near most logs. */
const FIRST_DAY = 18_262;
/** The years 1 to 9999, as days since 1970. */
const [EARLIEST_DAY, LATEST_DAY] = [-719_162, 2_932_897];
/** Before 1900 and after 2100 a zone keeps its offset, so that a far date costs no look-up for each day. */
const [ZONE_FROM, ZONE_TO] = [Date.UTC(1900, 0), Date.UTC(2100, 0)];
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

/** A day's shift as moments, and the clock's reading when it begins. A free day has a shift of no length. */
interface Shift {
  readonly start: number;
  readonly length: number;
  readonly before: number;
}

class WorkingClock implements Clock {
  private readonly zone: TimeZone;
  private readonly holidays: ReadonlySet<number>;
  /** The shifts from FIRST_DAY on, and those before it backwards. Both grow as far as they are asked. */
  private readonly later: Shift[] = [];
  private readonly earlier: Shift[] = [];
  /** The last shift to begin before the time last read. The next time is often near it. */
  private readonly current = { start: Number.NaN, length: Number.NaN, before: Number.NaN, nextStart: Number.NaN };

  constructor(readonly hours: WorkingHours) {
    this.zone = timeZone(hours.timezone);
    this.holidays = new Set(hours.holidays.map((date) => Date.parse(date) / DAY));
    if (hours.days.length === 0 || hours.from === hours.to)
      throw new UsageError('These working hours have no working time.');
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
    if (!(time >= this.current.start && time < this.current.nextStart)) {
      if (!Number.isFinite(time)) return time;
      this.moveTo(time);
    }
    const { start, length, before } = this.current;
    return before + Math.min(length, time - start);
  }

  private moveTo(time: number): void {
    // No zone is a whole day ahead, so this day's shift begins after the time, or is the last one to begin before it.
    let day = Math.floor(time / DAY) + 1;
    if (day < EARLIEST_DAY || day > LATEST_DAY)
      throw new SluiceError('Working hours cover the years 1 to 9999. Filter out the events with other times.');
    let shift = this.shiftOn(day);
    while (shift.start > time) shift = this.shiftOn(--day);
    const { current } = this;
    current.start = shift.start;
    current.length = shift.length;
    current.before = shift.before;
    current.nextStart = this.shiftOn(day + 1).start;
  }

  private shiftOn(day: number): Shift {
    const { later, earlier } = this;
    while (later.length <= Math.max(0, day - FIRST_DAY)) {
      const last = later.at(-1);
      const { start, length } = this.spanOn(FIRST_DAY + later.length);
      later.push({ start, length, before: last ? last.before + last.length : 0 });
    }
    if (day >= FIRST_DAY) return later[day - FIRST_DAY];
    while (earlier.length < FIRST_DAY - day) {
      const { start, length } = this.spanOn(FIRST_DAY - 1 - earlier.length);
      earlier.push({ start, length, before: (earlier.at(-1)?.before ?? 0) - length });
    }
    return earlier[FIRST_DAY - 1 - day];
  }

  private spanOn(day: number): { start: number; length: number } {
    const { days, from, to } = this.hours;
    // 1 January 1970 was a Thursday.
    const isFree = !days.includes((((day + 4) % 7) + 7) % 7) || this.holidays.has(day);
    const start = this.momentOn(day, from);
    return { start, length: isFree ? 0 : Math.max(0, this.momentOn(day, to > from ? to : to + 24 * 60) - start) };
  }

  private momentOn(day: number, minutes: number): number {
    const wallClock = day * DAY + minutes * MINUTE;
    return wallClock - this.zone(Math.min(ZONE_TO, Math.max(ZONE_FROM, wallClock))) * MINUTE;
  }
}
