// PostgreSQL's values are taken as the text that it sends, so that none passes through a float or a Date.
import { type AttributeType, formatTimestamp } from 'sluice-pm/sdk';
import { namesAnId } from '../detection/role-names.js';
import { endlessWarning } from '../sources/moment-column.js';
import { FLOAT_DIGITS } from '../sources/typed-cells.js';

/** How to read a column. `type` and `warning` are settled once all its values have been seen. */
export interface PostgresColumn {
  readonly name: string;
  type?: AttributeType;
  warning?: string;
  readonly holdsDurations?: boolean;
  /** Respells a value, where that is needed. */
  readonly text?: (value: string) => string;
  /** Whether a value, as the bytes from `start` up to `end`, can do without `text`. */
  readonly isPlain?: (bytes: Buffer, start: number, end: number) => boolean;
}

/** The ids of built-in types, which never change. */
const Oid = { bool: 16, money: 790, paddedText: 1042, interval: 1186, numeric: 1700 };
const [INTS, FLOATS, TIMES] = [
  [20, 21, 23, 26],
  [700, 701],
  [1082, 1114, 1184],
];
const [DASH, POINT, NINE, COLON] = Buffer.from('-.9:');
const SPACE = 32;
/** As PostgreSQL's own extract(epoch from …) counts them. */
const DAYS_IN: Record<string, number> = { year: 365.25, mon: 30, day: 1 };
/** Before the railways, zones differed by seconds too. */
const ODD_ZONE = /^(.{19,})([+-])(\d\d):(\d\d):(\d\d)$/;

export function postgresColumn(name: string, oid: number): PostgresColumn {
  if (oid === Oid.bool) return { name, type: 'boolean', text: (value) => (value === 't' ? 'true' : 'false') };
  if (oid === Oid.numeric) return numericColumn(name);
  if (oid === Oid.interval) return { name, type: 'float', holdsDurations: true, text: intervalSeconds };
  if (oid === Oid.paddedText)
    return { name, type: 'string', text: withoutPadding, isPlain: (bytes, _, end) => bytes[end - 1] !== SPACE };
  if (INTS.includes(oid)) return { name, type: 'int' };
  if (FLOATS.includes(oid))
    return { name, type: 'float', text: (value) => (value === 'NaN' ? '' : value), isPlain: endsInDigit };
  if (TIMES.includes(oid)) return timeColumn(name);
  return { name, type: oid === Oid.money ? undefined : 'string' };
}

function withoutPadding(value: string): string {
  let end = value.length;
  while (value.charCodeAt(end - 1) === SPACE) end--;
  return value.slice(0, end);
}

/** Takes an interval such as `1 mon -2 days +03:04:05.6`. */
function intervalSeconds(value: string): string {
  if (value.endsWith('infinity')) return '';
  let days = 0;
  for (const [, count, unit] of value.matchAll(/([+-]?\d+) (year|mon|day)/g)) days += Number(count) * DAYS_IN[unit];
  const [, sign, hours = 0, minutes = 0, seconds = 0] = /(-?)(\d+):(\d+):([\d.]+)/.exec(value) ?? [];
  const clock = (Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds);
  return (days * 86_400 + (sign ? -clock : clock)).toFixed(6);
}

function numericColumn(name: string): PostgresColumn {
  /** The first value with more digits than a float holds. */
  let long: string | undefined;
  const column: PostgresColumn = {
    name,
    type: 'int',
    isPlain(bytes, start, end) {
      if (end - start > FLOAT_DIGITS || !endsInDigit(bytes, start, end)) return false;
      // The first fraction changes the type.
      if (column.type === 'int') for (let at = start; at < end; at++) if (bytes[at] === POINT) return false;
      return true;
    },
    text(value) {
      if (value === 'NaN') return '';
      if (column.type === 'int' && /[.I]/.test(value)) column.type = 'float';
      if (value.length > FLOAT_DIGITS && value.replace(/\D/g, '').replace(/^0+|0+$/g, '').length > FLOAT_DIGITS)
        long ??= value;
      if (long === undefined || column.type !== 'float') return value;
      if (namesAnId(name)) column.type = 'string';
      else
        column.warning ??= `column "${name}" has numbers such as ${long}, which are rounded. To keep every digit, add ::text.`;
      return value;
    },
  };
  return column;
}

function timeColumn(name: string): PostgresColumn {
  const column: PostgresColumn = {
    name,
    type: 'date',
    isPlain: (bytes, start, end) =>
      bytes[start + 4] === DASH && endsInDigit(bytes, start, end) && (end - start < 28 || bytes[end - 6] !== COLON),
    text(value) {
      // That leaves out "infinity", years of five digits, and those that end in BC.
      if (value[4] === '-' && value[value.length - 1] !== 'C')
        return value.length >= 28 && value[value.length - 6] === ':' ? withoutOddZone(value) : value;
      column.warning ??= endlessWarning(name);
      return '';
    },
  };
  return column;
}

function endsInDigit(bytes: Buffer, _start: number, end: number): boolean {
  return bytes[end - 1] <= NINE;
}

function withoutOddZone(value: string): string {
  const [, clock, sign, hours, minutes, seconds] = ODD_ZONE.exec(value) ?? [];
  if (!clock) return value;
  const east = ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * (sign === '-' ? -1000 : 1000);
  const whole = formatTimestamp(Date.parse(`${clock.slice(0, 19).replace(' ', 'T')}Z`) - east).slice(0, 19);
  return `${whole}${clock.slice(19)}Z`;
}
