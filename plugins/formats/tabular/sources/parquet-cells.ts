// Parquet's values as text, without loss: a decimal never passes through a float, nor bytes through a lenient decoder.
import type { SchemaElement } from 'hyparquet';
import { formatTimestamp } from 'sluice-pm/sdk';
import { bytesText, clockText, decimalText, decimalType, hex, plainText } from './typed-cells.js';
import type { TypedColumn } from './typed-sheet.js';

/** Stands for a time outside the years 0 to 9999. Databases write the largest one for "never". */
const ENDLESS = 'infinity';
const [FIRST_TIME, LAST_TIME] = [Date.parse('0000-01-01T00:00Z'), Date.parse('9999-12-31T23:59:59.999Z')];
const UNIT_DIGITS = { MILLIS: 3, MICROS: 6, NANOS: 9 };

const timeText = (millis: number, nanos = 0): string =>
  millis >= FIRST_TIME && millis <= LAST_TIME ? formatTimestamp(millis, 0, nanos) : ENDLESS;
const fromNanos = (nanos: bigint): string => {
  const finer = ((nanos % 1_000_000n) + 1_000_000n) % 1_000_000n;
  return timeText(Number((nanos - finer) / 1_000_000n), Number(finer));
};

/** How the library is to convert the types that it knows, in a list or a record too. */
export const textParsers = {
  timestampFromMilliseconds: (millis: bigint) => timeText(Number(millis)),
  timestampFromMicroseconds: (micros: bigint) => fromNanos(micros * 1000n),
  timestampFromNanoseconds: fromNanos,
  dateFromDays: (days: number) => withoutZone(timeText(days * 86_400_000)),
  stringFromBytes: (bytes?: Uint8Array) => bytes && bytesText(bytes),
};

/** For a column that is no list or record: its times stay numbers, and its text bytes. */
export const flatParsers = {
  stringFromBytes: (bytes: Uint8Array) => bytes,
  timestampFromNanoseconds: (nanos: bigint) => nanos,
  dateFromDays: (days: number) => days * 86_400_000,
};

/** How to read a column. The annotation of a decimal or a timestamp is taken off `element`, so that the library hands over its digits. */
export function parquetColumn(element: SchemaElement): TypedColumn {
  const { name, type, converted_type: converted, logical_type: logical } = element;
  const meaning = logical?.type ?? converted ?? '';
  if (meaning === 'DECIMAL') return decimalColumn(element);
  const unit = logical && 'unit' in logical ? logical.unit : meaning.endsWith('MILLIS') ? 'MILLIS' : 'MICROS';
  const digits = UNIT_DIGITS[unit];
  if (/^TIME(_|$)/.test(meaning)) return { name, type: 'string', text: (value) => clockText(Number(value), digits) };
  if (type === 'INT96') return { name, type: 'date', isLocal: false, digits: 9 };
  if (meaning === 'DATE') {
    element.converted_type = 'DATE';
    return { name, type: 'date', isLocal: true, digits: 3 };
  }
  if (meaning.startsWith('TIMESTAMP')) {
    element.converted_type = undefined;
    element.logical_type = undefined;
    return { name, type: 'date', isLocal: logical?.type === 'TIMESTAMP' && !logical.isAdjustedToUTC, digits };
  }
  if (type === 'DOUBLE' || type === 'FLOAT' || meaning === 'FLOAT16') return { name, type: 'float', text: plainText };
  if (type === 'INT32' || (type === 'INT64' && converted !== 'UINT_64')) return { name, type: 'int', text: plainText };
  if (type === 'FIXED_LEN_BYTE_ARRAY')
    return { name, type: 'string', text: (value) => (value instanceof Uint8Array ? hex(value) : plainText(value)) };
  return { name, type: type === 'BOOLEAN' ? 'boolean' : 'string', text: plainText };
}

function decimalColumn(element: SchemaElement): TypedColumn {
  const { name, logical_type: logical } = element;
  const { scale = 0, precision = 0 } = logical?.type === 'DECIMAL' ? logical : element;
  if (!(scale >= 0 && scale <= 1000)) throw new Error(`column "${name}" has ${scale} decimals`);
  element.converted_type = undefined;
  element.logical_type = undefined;
  const type = decimalType(name, precision, scale);
  return { name, type, text: (value) => decimalText(value as Uint8Array | bigint | number, scale) };
}

function withoutZone(time: string): string {
  return time === ENDLESS ? time : time.slice(0, -'+00:00'.length);
}
