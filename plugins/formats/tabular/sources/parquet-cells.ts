// Parquet's values as text, without loss: a decimal never passes through a float, nor bytes through a lenient decoder.
import type { SchemaElement, SchemaTree } from 'hyparquet';
import type { TimeField } from './arrow-head.js';
import {
  bytesText,
  clockText,
  decimalText,
  decimalType,
  durationColumn,
  hex,
  plainText,
  shortFloat,
  timeText,
} from './typed-cells.js';
import type { TypedColumn } from './typed-sheet.js';

const UNIT_DIGITS = { MILLIS: 3, MICROS: 6, NANOS: 9 };

/** How the library is to convert the types that it knows, in a list or a record too. */
export const textParsers = {
  timestampFromMilliseconds: (millis: bigint) => timeText(millis, 3),
  timestampFromMicroseconds: (micros: bigint) => timeText(micros, 6),
  timestampFromNanoseconds: (nanos: bigint) => timeText(nanos, 9),
  dateFromDays: (days: number) => timeText(days * 86_400_000, 3, true),
  stringFromBytes: (bytes?: Uint8Array) => bytes && bytesText(bytes),
};

/** For a column that is no list or record: its times stay numbers, and its text bytes. */
export const flatParsers = {
  stringFromBytes: (bytes: Uint8Array) => bytes,
  timestampFromNanoseconds: (nanos: bigint) => nanos,
  dateFromDays: (days: number) => days * 86_400_000,
};

/**
 * How to read a column. The annotation of a decimal or a timestamp is taken off `element`, so that the library hands over its digits.
 * `inArrow` is what the writer's own schema adds, as Parquet has no zones and no durations.
 */
export function parquetColumn(column: SchemaTree, inArrow?: TimeField): TypedColumn {
  const { element } = column;
  const { name, type, converted_type: converted, logical_type: logical } = element;
  if (column.children.length > 0) return { name, type: 'string', text: nestedText(column) };
  if (type === 'INT64' && inArrow?.durationDigits !== undefined) return durationColumn(name, inArrow.durationDigits);
  const meaning = logical?.type ?? converted ?? '';
  if (meaning === 'DECIMAL') return decimalColumn(element);
  const unit = logical && 'unit' in logical ? logical.unit : meaning.endsWith('MILLIS') ? 'MILLIS' : 'MICROS';
  const digits = UNIT_DIGITS[unit];
  if (/^TIME(_|$)/.test(meaning)) return { name, type: 'string', text: (value) => clockText(Number(value), digits) };
  if (type === 'INT96') return { name, type: 'date', isLocal: false, zoneName: inArrow?.zoneName, digits: 9 };
  if (meaning === 'DATE') {
    element.converted_type = 'DATE';
    return { name, type: 'date', isLocal: true, digits: 3 };
  }
  if (meaning.startsWith('TIMESTAMP')) {
    element.converted_type = undefined;
    element.logical_type = undefined;
    const isLocal = logical?.type === 'TIMESTAMP' && !logical.isAdjustedToUTC;
    return { name, type: 'date', isLocal, zoneName: isLocal ? undefined : inArrow?.zoneName, digits };
  }
  if (type === 'FLOAT') return { name, type: 'float', text: (value) => String(shortFloat(value as number)) };
  if (type === 'DOUBLE' || meaning === 'FLOAT16') return { name, type: 'float', text: plainText };
  if (type === 'INT32' || (type === 'INT64' && converted !== 'UINT_64')) return { name, type: 'int', text: plainText };
  if (type === 'FIXED_LEN_BYTE_ARRAY')
    return { name, type: 'string', text: (value) => (value instanceof Uint8Array ? hex(value) : plainText(value)) };
  return { name, type: type === 'BOOLEAN' ? 'boolean' : 'string', text: plainText };
}

function decimalColumn(element: SchemaElement): TypedColumn {
  const { name, logical_type: logical } = element;
  const { scale = 0, precision = 0 } = logical?.type === 'DECIMAL' ? logical : element;
  element.converted_type = undefined;
  element.logical_type = undefined;
  const type = decimalType(name, precision, scale);
  return { name, type, text: (value) => decimalText(value as Uint8Array | bigint | number, scale) };
}

/** The library widens a 32-bit float. Within a list or a record, the nearest key tells which numbers those are. */
function nestedText(column: SchemaTree): (value: unknown) => string {
  const keysOf = ({ element, children }: SchemaTree, key: string): [string, boolean][] =>
    children.length === 0
      ? [[key, element.type === 'FLOAT']]
      : children.flatMap((child) => {
          const isWrapper = /LIST|MAP/.test(element.converted_type ?? '') || element.repetition_type === 'REPEATED';
          return keysOf(child, isWrapper ? key : child.element.name);
        });
  const leaves = keysOf(column, '');
  if (!leaves.some(([, isSingle]) => isSingle)) return plainText;
  const others = new Set(leaves.filter(([key, isSingle]) => !isSingle && key !== '').map(([key]) => key));
  const shortened = (value: unknown, key: string): unknown => {
    if (typeof value === 'number') return others.has(key) ? value : shortFloat(value);
    if (typeof value !== 'object' || value === null || value instanceof Uint8Array) return value;
    if (Symbol.iterator in value) return Array.from(value as Iterable<unknown>, (item) => shortened(item, key));
    return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, shortened(item, name)]));
  };
  return (value) => plainText(shortened(value, ''));
}
