// Parquet's values as text, without loss: a decimal never passes through a float, nor bytes through a lenient decoder.
import type { SchemaElement } from 'hyparquet';
import { type AttributeType, formatTimestamp } from 'sluice-pm/sdk';
import { namesAnId } from '../detection/role-names.js';

/** Stands for a time outside the years 0 to 9999. Databases write the largest one for "never". */
export const ENDLESS = 'infinity';
const [FIRST_TIME, LAST_TIME] = [Date.parse('0000-01-01T00:00Z'), Date.parse('9999-12-31T23:59:59.999Z')];
const FLOAT_DIGITS = 15;
const UNIT_DIGITS = { MILLIS: 3, MICROS: 6, NANOS: 9 };
const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

const timeText = (millis: number, nanos = 0): string =>
  millis >= FIRST_TIME && millis <= LAST_TIME ? formatTimestamp(millis, 0, nanos) : ENDLESS;
const fromNanos = (nanos: bigint): string => {
  const finer = ((nanos % 1_000_000n) + 1_000_000n) % 1_000_000n;
  return timeText(Number((nanos - finer) / 1_000_000n), Number(finer));
};

/** How the library is to convert the types that it knows. */
export const parsers = {
  timestampFromMilliseconds: (millis: bigint) => timeText(Number(millis)),
  timestampFromMicroseconds: (micros: bigint) => fromNanos(micros * 1000n),
  timestampFromNanoseconds: fromNanos,
  dateFromDays: (days: number) => withoutZone(timeText(days * 86_400_000)),
  stringFromBytes: (bytes?: Uint8Array) => bytes && bytesText(bytes),
};

export interface ParquetColumn {
  readonly name: string;
  readonly type: AttributeType;
  text(value: unknown): string;
}

/** How to read a column. A decimal's annotation is taken off `element`, so that the library hands over its digits. */
export function parquetColumn(element: SchemaElement): ParquetColumn {
  const { name, type, converted_type: converted, logical_type: logical } = element;
  const meaning = logical?.type ?? converted ?? '';
  if (meaning === 'DECIMAL') return decimalColumn(element);
  if (/^TIME(_|$)/.test(meaning)) {
    const digits =
      UNIT_DIGITS[logical?.type === 'TIME' ? logical.unit : meaning === 'TIME_MILLIS' ? 'MILLIS' : 'MICROS'];
    return { name, type: 'string', text: (value) => clockText(Number(value), digits) };
  }
  if (type === 'INT96' || /^(TIMESTAMP|DATE)/.test(meaning)) {
    const isLocal = logical?.type === 'TIMESTAMP' && !logical.isAdjustedToUTC;
    return { name, type: 'date', text: isLocal ? (value) => withoutZone(plainText(value)) : plainText };
  }
  if (type === 'DOUBLE' || type === 'FLOAT' || meaning === 'FLOAT16') return { name, type: 'float', text: plainText };
  if (type === 'INT32' || (type === 'INT64' && converted !== 'UINT_64')) return { name, type: 'int', text: plainText };
  if (type === 'FIXED_LEN_BYTE_ARRAY')
    return { name, type: 'string', text: (value) => (value instanceof Uint8Array ? hex(value) : plainText(value)) };
  return { name, type: type === 'BOOLEAN' ? 'boolean' : 'string', text: plainText };
}

function decimalColumn(element: SchemaElement): ParquetColumn {
  const { name, logical_type: logical } = element;
  const { scale = 0, precision = 0 } = logical?.type === 'DECIMAL' ? logical : element;
  if (!(scale >= 0 && scale <= 1000)) throw new Error(`column "${name}" has ${scale} decimals`);
  element.converted_type = undefined;
  element.logical_type = undefined;
  const isLong = precision > FLOAT_DIGITS;
  const type = isLong && scale === 0 ? 'int' : isLong && namesAnId(name) ? 'string' : 'float';
  return { name, type, text: (value) => decimalText(value as Uint8Array | bigint | number, scale) };
}

function decimalText(value: Uint8Array | bigint | number, scale: number): string {
  const whole =
    value instanceof Uint8Array ? BigInt.asIntN(value.length * 8, BigInt(`0x0${hex(value)}`)) : BigInt(value);
  const digits = String(whole < 0n ? -whole : whole).padStart(scale + 1, '0');
  const point = digits.length - scale;
  const fraction = digits.slice(point).replace(/0+$/, '');
  return `${whole < 0n ? '-' : ''}${digits.slice(0, point)}${fraction && `.${fraction}`}`;
}

/** `count` is the time since midnight: in milliseconds for 3 `digits`, in microseconds for 6. */
function clockText(count: number, digits: number): string {
  const seconds = Math.floor(count / 10 ** digits);
  const fields = [seconds / 3600, (seconds / 60) % 60, seconds % 60].map((n) => String(Math.floor(n)).padStart(2, '0'));
  const fraction = count % 10 ** digits;
  return fields.join(':') + (fraction === 0 ? '' : `.${String(fraction).padStart(digits, '0')}`);
}

function withoutZone(time: string): string {
  return time === ENDLESS ? time : time.slice(0, -'+00:00'.length);
}

function hex(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString('hex');
}

/** Bytes that are not UTF-8 are spelt as PostgreSQL spells them: `\xff01`. */
function bytesText(bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes);
  } catch {
    return `\\x${hex(bytes)}`;
  }
}

function plainText(value: unknown): string {
  if (value instanceof Uint8Array) return bytesText(value);
  if (typeof value !== 'object') return String(value);
  return JSON.stringify(value, (_, item) =>
    typeof item === 'bigint' || item instanceof Uint8Array ? plainText(item) : item,
  );
}
