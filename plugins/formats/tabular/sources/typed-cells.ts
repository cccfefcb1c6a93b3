// The values of typed formats as text, without loss: a decimal never passes through a float, nor bytes through a
// lenient decoder.
import { type AttributeType, formatTimestamp } from 'sluice-pm/sdk';
import { namesAnId } from '../detection/role-names.js';
import { isInCalendar } from './moment-column.js';
import type { TypedColumn } from './typed-sheet.js';

export const FLOAT_DIGITS = 15;
const MAX_SCALE = 1000;
const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** The type of a column of decimals that have `precision` digits, `scale` of them behind the point. A negative scale adds zeros. */
export function decimalType(name: string, precision: number, scale: number): AttributeType {
  if (!(Math.abs(scale) <= MAX_SCALE)) throw new Error(`column "${name}" has ${scale} decimals`);
  const isLong = precision - Math.min(0, scale) > FLOAT_DIGITS;
  return isLong && scale <= 0 ? 'int' : isLong && namesAnId(name) ? 'string' : 'float';
}

export function decimalText(value: Uint8Array | bigint | number, scale: number): string {
  const whole =
    value instanceof Uint8Array ? BigInt.asIntN(value.length * 8, BigInt(`0x0${hex(value)}`)) : BigInt(value);
  if (scale < 0) return String(whole * 10n ** BigInt(-scale));
  const digits = String(whole < 0n ? -whole : whole).padStart(scale + 1, '0');
  const point = digits.length - scale;
  const fraction = digits.slice(point).replace(/0+$/, '');
  return `${whole < 0n ? '-' : ''}${digits.slice(0, point)}${fraction && `.${fraction}`}`;
}

/** The shortest number that rounds to a 32-bit float: 19.99, and not 19.989999771118164. */
export function shortFloat(value: number): number {
  if (Number.isInteger(value) && Math.abs(value) <= 2 ** 24) return value;
  for (let digits = 6; digits <= 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return value;
}

/** Durations that count 10^-`digits` seconds, as seconds. */
export function durationColumn(name: string, digits: number): TypedColumn {
  return { name, type: 'float', holdsDurations: true, text: (value) => decimalText(value as bigint, digits) };
}

/** A `bigint` counts 10^-`digits` seconds since 1970, and a `number` milliseconds. Databases write the largest for "never". */
export function timeText(count: bigint | number, digits: number, isLocal = false): string {
  const nanos = typeof count === 'bigint' ? count * 10n ** BigInt(9 - digits) : BigInt(Math.round(count)) * 1_000_000n;
  const finer = ((nanos % 1_000_000n) + 1_000_000n) % 1_000_000n;
  const millis = Number((nanos - finer) / 1_000_000n);
  if (!isInCalendar(millis)) return 'infinity';
  const text = formatTimestamp(millis, 0, Number(finer));
  return isLocal ? text.slice(0, -'+00:00'.length) : text;
}

/** `count` is the time since midnight: in milliseconds for 3 `digits`, in microseconds for 6. */
export function clockText(count: number, digits: number): string {
  const seconds = Math.floor(count / 10 ** digits);
  const fields = [seconds / 3600, (seconds / 60) % 60, seconds % 60].map((n) => String(Math.floor(n)).padStart(2, '0'));
  const fraction = count % 10 ** digits;
  return fields.join(':') + (fraction === 0 ? '' : `.${String(fraction).padStart(digits, '0')}`);
}

export function hex(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString('hex');
}

/** Bytes that are not UTF-8 are spelt as PostgreSQL spells them: `\xff01`. */
export function bytesText(bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes);
  } catch {
    return `\\x${hex(bytes)}`;
  }
}

export function plainText(value: unknown): string {
  if (value instanceof Uint8Array) return bytesText(value);
  if (typeof value !== 'object') return String(value);
  return JSON.stringify(value, (_, item) =>
    typeof item === 'bigint' || item instanceof Uint8Array ? plainText(item) : listed(item),
  );
}

/** Arrow gives a list of numbers as a typed array, which JSON would write as an object. */
function listed(item: unknown): unknown {
  return ArrayBuffer.isView(item) ? Array.from(item as Float64Array) : item;
}
