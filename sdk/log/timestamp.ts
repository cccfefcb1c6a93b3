import { UsageError } from '../plugin/errors.js';

/** A moment as a log keeps it. */
export interface Timestamp {
  /** Milliseconds since 1970 UTC. */
  time: number;
  /** The zone that it was written in, as minutes east of UTC. */
  offset: number;
  /** Nanoseconds past the millisecond. */
  nanos: number;
  /** Whether the text named its zone. */
  zoned: boolean;
}

/** Gives the minutes east of UTC for a time on the wall clock, which is counted in milliseconds as if it were UTC. */
export type TimeZone = (wallClock: number) => number;

const MINUTE = 60_000;
const DAY = 86_400_000;
const FIXED_ZONE = /^(?:UTC|GMT|Z)?(?:([+-])([01]?\d):?([0-5]\d)?)?$/i;
const MONTH_LENGTHS = [0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** Midnight UTC of a day, in milliseconds; NaN if the calendar has no such day. Months count from 1. */
export function calendarDay(year: number, month: number, day: number): number {
  const leapDay = month === 2 && year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  if (!(day >= 1 && day <= (leapDay ? 29 : MONTH_LENGTHS[month]))) return Number.NaN;
  // Counting years from March puts the leap day last. Date.UTC is slower, and reads the year 12 as 1912.
  const years = month > 2 ? year : year - 1;
  const dayOfYear = Math.floor((153 * (month > 2 ? month - 3 : month + 9) + 2) / 5) + day - 1;
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  return (years * 365 + leapDays + dayOfYear - 719_468) * DAY;
}

/**
 * A zone by its IANA name or as a fixed offset; UTC without a name. An hour that occurs twice is read as the first,
 * and one that is skipped as if the clock had not yet been put forward.
 */
export function timeZone(name = 'UTC'): TimeZone {
  const offsetAt = offsetRules(name);
  if (FIXED_ZONE.test(name)) return offsetAt;
  const daily = new Map<number, number>();
  const offsetOn = (day: number): number => {
    if (!daily.has(day)) daily.set(day, offsetAt(day * DAY));
    return daily.get(day) as number;
  };
  return (wallClock) => {
    const day = Math.floor(wallClock / DAY);
    const before = offsetOn(day - 1);
    const after = offsetOn(day + 2);
    if (before === after || offsetAt(wallClock - before * MINUTE) === before) return before;
    return offsetAt(wallClock - after * MINUTE) === after ? after : before;
  };
}

/** Gives a zone's minutes east of UTC at a moment. */
export function offsetRules(name: string): (time: number) => number {
  const fixed = FIXED_ZONE.exec(name);
  if (fixed) {
    const offset = (fixed[1] === '-' ? -1 : 1) * (digits(fixed[2]) * 60 + digits(fixed[3])) + 0;
    return () => offset;
  }
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en', { timeZone: name, timeZoneName: 'longOffset' });
  } catch {
    throw new UsageError(`The time zone "${name}" is unknown.\nName one such as Europe/Berlin, or give +01:00.`);
  }
  return (time) => {
    const [, sign, hours = 0, minutes = 0] = /GMT(?:([+\u2212-])(\d+):(\d+))?/.exec(format.format(time)) ?? [];
    return (sign && sign !== '+' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
  };
}

const ISO =
  /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)(?:[T ](\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?)? ?(Z|UTC|GMT|([+-])(\d\d)(?::?(\d\d))?)?$/i;

const USUAL = /^\d{4}-\d\d-\d\d[T ]([01]\d|2[0-3]):[0-5]\d:[0-5]\d\.\d{3}[+-][01]\d:[0-5]\d$/;

/** Reads an ISO 8601 date or time, or gives `undefined`. One that names no zone is in `zone`, or else UTC. */
export function parseTimestamp(text: string, zone?: TimeZone): Timestamp | undefined {
  const usual = USUAL.test(text) ? parseUsual(text) : undefined;
  if (usual) return usual;
  const match = ISO.exec(text.trim());
  if (!match) return undefined;
  const [hour, minute, second] = [digits(match[4]), digits(match[5]), digits(match[6])];
  const fraction = match[7]?.slice(0, 9) ?? '';
  const nanos = digits(fraction) * 10 ** (9 - fraction.length);
  if (hour > (minute + second + nanos === 0 ? 24 : 23) || minute > 59 || second > 60) return undefined;
  if (digits(match[10]) > 23 || digits(match[11]) > 59) return undefined;
  const day = calendarDay(
    match[1].length === 4 ? digits(match[1]) : Number(match[1]),
    digits(match[2]),
    digits(match[3]),
  );
  const wallClock = day + ((hour * 60 + minute) * 60 + second) * 1000;
  if (!(Math.abs(wallClock) < 8e15)) return undefined;
  const named = match[8];
  const east = digits(match[10]) * 60 + digits(match[11]);
  const offset = named ? (match[9] === '-' ? 0 - east : east) : (zone?.(wallClock) ?? 0);
  const time = wallClock + Math.floor(nanos / 1e6) - offset * MINUTE;
  return { time, offset, nanos: nanos % 1e6, zoned: named !== undefined };
}

/** The spelling that most logs have, by position, which spares cutting it into pieces. */
function parseUsual(text: string): Timestamp | undefined {
  const east = digits(text, 24, 26) * 60 + digits(text, 27, 29);
  const offset = text[23] === '-' ? 0 - east : east;
  const minutes = digits(text, 11, 13) * 60 + digits(text, 14, 16) - offset;
  const day = calendarDay(digits(text, 0, 4), digits(text, 5, 7), digits(text, 8, 10));
  const time = day + minutes * MINUTE + digits(text, 17, 19) * 1000 + digits(text, 20, 23);
  return Number.isNaN(time) ? undefined : { time, offset, nanos: 0, zoned: true };
}

// Several times as quick as Number, which allows for every spelling.
function digits(text = '', from = 0, to = text.length): number {
  let value = 0;
  for (let at = from; at < to; at++) value = value * 10 + text.charCodeAt(at) - 48;
  return value;
}

const TWO_DIGITS = Array.from({ length: 100 }, (_, value) => String(value).padStart(2, '0'));
let lastDay = { day: Number.NaN, text: '' };

/** A moment in ISO 8601, in the zone that it was written in: `2024-03-01T09:30:00.000+01:00`. */
export function formatTimestamp(time: number, offset = 0, nanos = 0): string {
  const wallClock = time + offset * MINUTE;
  const day = Math.floor(wallClock / DAY);
  if (day !== lastDay.day) lastDay = { day, text: new Date(day * DAY).toISOString().slice(0, -13) };
  const millis = wallClock - day * DAY;
  const seconds = (millis / 1000) | 0;
  const clock = `${TWO_DIGITS[(seconds / 3600) | 0]}:${TWO_DIGITS[((seconds / 60) | 0) % 60]}:${TWO_DIGITS[seconds % 60]}`;
  const finer = nanos === 0 ? '' : String(nanos).padStart(6, '0').replace(/000$/, '');
  const east = Math.abs(offset);
  const zone = `${offset < 0 ? '-' : '+'}${TWO_DIGITS[(east / 60) | 0]}:${TWO_DIGITS[east % 60]}`;
  return `${lastDay.text}${clock}.${((millis % 1000) / 100) | 0}${TWO_DIGITS[millis % 100]}${finer}${zone}`;
}
