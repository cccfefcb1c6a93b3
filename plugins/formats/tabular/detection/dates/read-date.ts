// Dates as people and programs spell them. Which number is the day is left open where the spelling does not say.
import { calendarDay, parseTimestamp, type Timestamp, type TimeZone } from 'sluice-pm/sdk';

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

/** A date's three numbers in the order written, and its time of day. */
export interface DateParts {
  readonly numbers: readonly [number, number, number];
  /** Set if the spelling settles it. */
  readonly order?: DateOrder;
  readonly shortYear: boolean;
  readonly clock: Clock;
}

export interface Clock {
  readonly millis: number;
  readonly nanos: number;
  readonly offset?: number;
}

const MIDNIGHT: Clock = { millis: 0, nanos: 0 };
const NUMERIC = /^(\d{4}|\d\d?)([-/.]|\. | )(\d\d?)\2(\d{4}|\d\d?)(?!\d)\.?/;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:[T _]?(\d\d)(\d\d)(\d\d)?)?(?!\d)/;
const CJK = /^(\d{4})[年년] ?(\d\d?)[月월] ?(\d\d?)[日일]/;
const DAY_FIRST =
  /^(\d{4}|\d\d?)(?:st|nd|rd|th|er)?[-/. ]{0,2}(?:de |of )?(\p{L}{3,10})[-/., ]{0,3}(?:de )?(\d{4}|\d\d?)(?!\d)/u;
const MONTH_FIRST = /^(\p{L}{3,10})[-/. ]{1,3}(\d\d?)(?:st|nd|rd|th)?[-/, ]{1,2}(\d{4}|\d\d(?!:))(?!\d)/u;
const YEAR_LAST = /^(\p{L}{3}) +(\d\d?)( \d\d:.*) (\d{4})$/u;
const WEEKDAY = /^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?|\p{L}{2,10}\.?,) +/iu;
const CLOCK =
  /^(\d\d?)(?:[:.h](\d\d?)(?:[:.](\d\d?)(?:[.,:](\d+))?)?)? ?(?:([ap])\.? ?m\.?|Uhr)? ?(?:(Z|[A-Z]{3,4})? ?(?:([+-])(\d\d?):?(\d\d)?)?)(?: ?\(.*\)| ?\[.*\])?$/i;
// Those that name one offset only; CST and IST, for instance, name several.
const ZONES = new Map(
  Object.entries({
    Z: 0,
    UTC: 0,
    GMT: 0,
    WET: 0,
    WEST: 1,
    BST: 1,
    CET: 1,
    MEZ: 1,
    CEST: 2,
    MESZ: 2,
    EET: 2,
    EEST: 3,
    JST: 9,
    EST: -5,
    EDT: -4,
    CDT: -5,
    MST: -7,
    MDT: -6,
    PST: -8,
    PDT: -7,
  }),
);
const MONTHS = [
  'january januar janvier enero janeiro gennaio januari janner',
  'february februar fevrier febrero fevereiro febbraio februari',
  'march marz maerz mrz mars marzo marco maart mrt',
  'april avril abril aprile',
  'may mai mayo maio maggio mei',
  'june juni juin junio junho giugno',
  'july juli juillet julio julho luglio',
  'august aout agosto augustus',
  'september septembre septiembre setembro settembre',
  'october oktober octobre octubre outubro ottobre',
  'november novembre noviembre novembro',
  'december dezember decembre diciembre dezembro dicembre',
].map((names) => names.split(' '));
const monthsByWord = new Map<string, number>();

/** A month from 1 by its name or abbreviation in a Western language; 0 if the word names none, or several. */
export function monthOf(word: string): number {
  let month = monthsByWord.get(word);
  if (month === undefined) {
    const plain = word
      .normalize('NFD')
      .replace(/[^a-z]/gi, '')
      .toLowerCase();
    const fitting = MONTHS.filter((names) => plain.length > 2 && names.some((name) => name.startsWith(plain)));
    month = fitting.length === 1 ? MONTHS.indexOf(fitting[0]) + 1 : 0;
    if (month > 0) monthsByWord.set(word, month);
  }
  return month;
}

export function readDate(given: string): DateParts | undefined {
  if (given.length < 6 || given.length > 100) return undefined;
  const text = /[^ -~]| {2}/.test(given) ? given.normalize('NFKC').trim().replace(/\s+/g, ' ') : given.trim();
  const numeric = NUMERIC.exec(text) ?? CJK.exec(text);
  if (numeric) {
    const [first, second, third] = numeric.length === 5 ? [numeric[1], numeric[3], numeric[4]] : numeric.slice(1);
    if (third.length === 1 && first.length < 4) return undefined;
    return parts(first, Number(second), third, first.length === 4 ? 'ymd' : undefined, text.slice(numeric[0].length));
  }
  const compact = COMPACT.exec(text);
  if (compact) {
    const [all, year, month, day, hour, minute, second = '00'] = compact;
    return parts(
      year,
      Number(month),
      day,
      'ymd',
      (hour ? ` ${hour}:${minute}:${second}` : '') + text.slice(all.length),
    );
  }
  return withMonthName(text) ?? withMonthName(text.replace(WEEKDAY, ''));
}

function withMonthName(given: string): DateParts | undefined {
  const text = given.replace(YEAR_LAST, '$1 $2 $4$3');
  const dayFirst = DAY_FIRST.exec(text);
  const match = dayFirst ?? MONTH_FIRST.exec(text);
  if (!match) return undefined;
  const [first, month] = dayFirst ? [match[1], monthOf(match[2])] : [match[2], monthOf(match[1])];
  return month
    ? parts(first, month, match[3], first.length === 4 ? 'ymd' : 'dmy', text.slice(match[0].length))
    : undefined;
}

function parts(
  first: string,
  middle: number,
  last: string,
  order: DateOrder | undefined,
  rest: string,
): DateParts | undefined {
  const clock = rest === '' ? MIDNIGHT : readClock(rest.replace(/^(?:,? (?:at |um |à |- )?|[T:_,-])/i, ''));
  const shortYear = first.length < 4 && last.length < 4;
  return clock && { numbers: [Number(first), middle, Number(last)], order, shortYear, clock };
}

/** A time of day, with its zone if it names one. */
export function readClock(text: string): Clock | undefined {
  const match = CLOCK.exec(text);
  if (!match || (match[2] === undefined && !match[5])) return undefined;
  const [, hours, minutes = '0', seconds = '0', fraction = '', half, zone, sign, zoneHours, zoneMinutes = '0'] = match;
  if (half && Number(hours) > 12) return undefined;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const whole = (hour * 60 + Number(minutes)) * 60 + Number(seconds);
  if (whole > 86_400 || Number(minutes) > 59 || Number(seconds) > 60) return undefined;
  const named = zone === undefined ? undefined : ZONES.get(zone.toUpperCase());
  if ((zone && !sign && named === undefined) || Number(zoneHours) > 23 || Number(zoneMinutes) > 59) return undefined;
  const east = sign ? Number(zoneHours) * 60 + Number(zoneMinutes) : named === undefined ? undefined : named * 60;
  const nanos = Number(fraction.slice(0, 9).padEnd(9, '0'));
  const offset = sign === '-' ? 0 - (east ?? 0) : east;
  return { millis: whole * 1000 + Math.floor(nanos / 1e6), nanos: nanos % 1e6, offset };
}

/** Midnight of the date as if it were UTC, or NaN if it does not exist when read in that order. */
export function dayOf({ numbers: [a, b, c], order: settled, shortYear }: DateParts, assumed: DateOrder): number {
  const order = settled ?? assumed;
  const year = order === 'ymd' ? a : c;
  if (order === 'ymd' && !settled && !shortYear) return Number.NaN;
  const century = shortYear ? (year < 69 ? 2000 : 1900) : 0;
  return calendarDay(century + year, order === 'mdy' ? a : b, order === 'ymd' ? c : order === 'mdy' ? b : a);
}

export function stampOf(day: number, { millis, nanos, offset }: Clock, zone: TimeZone): Timestamp | undefined {
  if (!(Math.abs(day) < 2.5e14)) return undefined;
  const east = offset ?? zone(day + millis);
  return { time: day + millis - east * 60_000, offset: east, nanos, zoned: offset !== undefined };
}

/** Reads any spelling, taking an open one in the order given. */
export function readStamp(text: string, order: DateOrder, zone: TimeZone): Timestamp | undefined {
  const iso = text[4] === '-' ? parseTimestamp(text, zone) : undefined;
  const date = iso ? undefined : readDate(text);
  return date ? stampOf(dayOf(date, order), date.clock, zone) : iso;
}
