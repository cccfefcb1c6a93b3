import { calendarDay, type Timestamp, type TimeZone, UsageError } from 'sluice-pm/sdk';
import { type DateOrder, monthOf, readClock, readStamp, stampOf } from './read-date.js';

export type DateReader = (text: string) => Timestamp | undefined;

const DAY = 86_400_000;
/** The start of 1970 as a spreadsheet's day number, and as a Julian day, which is how SQLite may keep a time. */
const EXCEL_EPOCH = 25_569;
const JULIAN_EPOCH = 2_440_587.5;
/** Milliseconds per unit, and the range in which a bare number is taken to be in that unit. */
const COUNTS = new Map<string, readonly [unit: number, least: number, most: number]>([
  ['excel', [DAY, EXCEL_EPOCH, 73_051]],
  ['julian', [DAY, 2_415_020, 2_488_070]],
  ['unix', [1000, 3e8, 4.2e9]],
  ['unix-ms', [1, 3e11, 4.2e12]],
  ['unix-us', [1e-3, 3e14, 4.2e15]],
  ['unix-ns', [1e-6, 3e17, 4.2e18]],
]);
const STRFTIME = new Map(
  Object.entries({
    Y: 'yyyy',
    y: 'yy',
    m: 'MM',
    b: 'MMM',
    B: 'MMM',
    d: 'dd',
    e: 'd',
    H: 'HH',
    I: 'hh',
    M: 'mm',
    S: 'ss',
    f: 'S',
    p: 'a',
    z: 'X',
    Z: 'X',
    a: 'E',
    A: 'E',
    T: 'HH:mm:ss',
    F: 'yyyy-MM-dd',
  }),
);

function countOf(text: string): number {
  return /^-?\d+([.,]\d+)?(e\+?\d+)?$/i.test(text) ? Number(text.replace(',', '.')) : Number.NaN;
}

/** The name of the unit, if a text is a number that stands for a moment between about 1980 and 2100. */
export function countFormat(text: string): string | undefined {
  const count = countOf(text);
  for (const [name, [, least, most]] of COUNTS) if (count >= least && count <= most) return name;
  return undefined;
}

/** The order of day, month and year in a pattern such as `dd/MM/yyyy`. */
export function orderOf(pattern: string): DateOrder | undefined {
  const letters =
    pattern
      .replace(/'[^']*'/g, '')
      .replace(/h+\W*m+/gi, '')
      .toLowerCase()
      .match(/[dmy]/g) ?? [];
  const order = [...new Set(letters)].join('');
  return order === 'dmy' || order === 'mdy' || order === 'ymd' ? order : undefined;
}

/**
 * Reads dates by a Unicode or strftime pattern, or as numbers in a unit. Other spellings follow the pattern's order.
 * `dayShift` is added to a spreadsheet's day numbers.
 */
export function dateReader(format: string, zone: TimeZone, dayShift = 0): DateReader {
  const unit = format.toLowerCase();
  if (COUNTS.has(unit))
    return (text) =>
      Number.isNaN(countOf(text)) ? readStamp(text, 'ymd', zone) : counted(countOf(text), unit, zone, dayShift);
  const pattern = format.includes('%') ? fromStrftime(format) : format;
  const order = orderOf(pattern);
  if (!order) {
    const units = [...COUNTS.keys()].join(', ');
    throw new UsageError(
      `dateFormat must be a pattern such as 'dd/MM/yyyy HH:mm', or one of ${units}; not "${format}".`,
    );
  }
  const matcher = compile(pattern);
  return (text) => {
    const fields = matcher.exec(text)?.groups;
    return fields ? fromFields(fields, zone) : readStamp(text, order, zone);
  };
}

function counted(count: number, unit: string, zone: TimeZone, dayShift: number): Timestamp | undefined {
  if (unit === 'excel') return stampOf(fromSerial(count) + dayShift * DAY, { millis: 0, nanos: 0 }, zone);
  const time = unit === 'julian' ? fromSerial(count, JULIAN_EPOCH) : Math.round(count * (COUNTS.get(unit)?.[0] ?? 1));
  return stampOf(time, { millis: 0, nanos: 0, offset: 0 }, zone);
}

/** A spreadsheet's day number on the wall clock. It is often saved with too few digits to hold a millisecond. */
export function fromSerial(days: number, epoch = EXCEL_EPOCH): number {
  const millis = (days - epoch) * DAY;
  const second = Math.round(millis / 1000) * 1000;
  const step = DAY / 10 ** Math.max(5, String(days).split('.')[1]?.length ?? 0);
  return Math.abs(millis - second) <= step / 2 ? second : Math.round(millis);
}

function fromStrftime(format: string): string {
  return format.replace(/%-?(.)|[A-Za-z]+/g, (word, letter) => STRFTIME.get(letter) ?? `'${word}'`);
}

function compile(pattern: string): RegExp {
  const seen = new Set<string>();
  const group = (name: string, source: string): string =>
    seen.has(name) ? `(?:${source})` : `(?<${[...seen.add(name)].at(-1)}>${source})`;
  const source = pattern.replace(/'([^']*)'|([A-Za-z])\2*|./g, (token, quoted: string | undefined) => {
    const letter = quoted === undefined ? token[0] : '';
    if (/y/i.test(letter)) return group('year', token.length === 2 ? '\\d\\d' : '\\d{4}');
    if (/m/i.test(letter) && (seen.has('hour') ? !seen.has('minute') : false)) return group('minute', '\\d\\d?');
    if (/m/i.test(letter)) return group('month', token.length > 2 ? '\\p{L}+\\.?' : '\\d\\d?');
    if (/d/i.test(letter)) return group('day', '\\d\\d?');
    if (/h/i.test(letter)) return group('hour', '\\d\\d?');
    if (/s/i.test(letter)) return seen.has('second') ? group('fraction', '\\d+') : group('second', '\\d\\d?');
    if (/a/i.test(letter)) return group('half', '[ap]\\.?m\\.?');
    if (/[xz]/i.test(letter)) return group('zone', '[A-Z]{0,4}(?:[+-][\\d:]+)?');
    return letter === 'E' ? '\\p{L}+\\.?' : (quoted ?? token).replace(/[$()*+./?[\\\]^{|}]/g, '\\$&');
  });
  return new RegExp(`^${source}$`, 'iu');
}

function fromFields(fields: Record<string, string | undefined>, zone: TimeZone): Timestamp | undefined {
  const { year = '', month = '', day, hour = 0, minute = 0, second = 0, fraction = 0, half = '' } = fields;
  const clock = readClock(`${hour}:${minute}:${second}.${fraction}${half}${fields.zone ?? ''}`);
  const century = year.length > 2 ? 0 : Number(year) < 69 ? 2000 : 1900;
  return (
    clock && stampOf(calendarDay(century + Number(year), Number(month) || monthOf(month), Number(day)), clock, zone)
  );
}
