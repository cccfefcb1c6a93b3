import { parquetMetadataAsync, parquetRead, parquetSchema, type SchemaElement } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import {
  type AttributeType,
  formatTimestamp,
  InputError,
  type InputFile,
  type Monitor,
  SluiceError,
} from 'sluice-pm/sdk';
import { Sheet } from './sheet.js';

const [MOST_ROWS, MOST_CELLS] = [1 << 16, 1 << 19];
const MAX_EXPANSION = 500;
const ALWAYS_ALLOWED_BYTES = 64 << 20;

const fromNanos = (nanos: bigint): string => {
  const finer = ((nanos % 1_000_000n) + 1_000_000n) % 1_000_000n;
  return formatTimestamp(Number((nanos - finer) / 1_000_000n), 0, Number(finer));
};
const parsers = {
  timestampFromMilliseconds: (millis: bigint) => formatTimestamp(Number(millis)),
  timestampFromMicroseconds: (micros: bigint) => fromNanos(micros * 1000n),
  timestampFromNanoseconds: fromNanos,
  dateFromDays: (days: number) => formatTimestamp(days * 86_400_000).slice(0, -6),
};

/** Reads a Parquet file, a part of a row group at a time. A row's line is its number, from 1. */
export async function readParquet(file: InputFile, monitor: Monitor): Promise<Sheet> {
  const content = await file.seekable();
  const bytes = {
    byteLength: content.size,
    slice: (start: number, end = content.size) => content.read(start, end - start).buffer,
  };
  const sheet = new Sheet(file.name);
  try {
    const metadata = await parquetMetadataAsync(bytes);
    const size = metadata.row_groups.reduce(
      (sum, group) => sum + Number(group.total_byte_size) + Number(group.num_rows),
      0,
    );
    if (size > Math.max(ALWAYS_ALLOWED_BYTES, bytes.byteLength * MAX_EXPANSION)) {
      const problem = `it unpacks to more than ${MAX_EXPANSION} times its size, which is the limit.`;
      throw new InputError({ file: file.name }, problem, 'Export it as CSV.');
    }
    const elements = parquetSchema(metadata).children.map(({ element }) => element);
    sheet.declare(elements.map((element) => ({ name: element.name, type: typeOf(element) })));
    const local = elements.map(({ logical_type: type }) => type?.type === 'TIMESTAMP' && !type.isAdjustedToUTC);
    const step = Math.min(MOST_ROWS, Math.ceil(MOST_CELLS / elements.length));
    let [rowStart, groupEnd] = [0, 0];
    for (const group of metadata.row_groups) {
      for (groupEnd += Number(group.num_rows); rowStart < groupEnd; ) {
        monitor.checkpoint();
        monitor.progress(rowStart, Number(metadata.num_rows));
        const rowEnd = Math.min(groupEnd, rowStart + step);
        let rows: unknown[][] = [];
        const onComplete = (read: unknown[][]): void => {
          rows = read;
        };
        await parquetRead({ file: bytes, metadata, compressors, parsers, rowStart, rowEnd, onComplete });
        for (const row of rows)
          sheet.add(
            row.map((value, index) => cellText(value, local[index])),
            ++rowStart,
          );
        rowStart = rowEnd;
      }
    }
    return sheet;
  } catch (error) {
    if (error instanceof SluiceError) throw error;
    const problem = `this is not Parquet, or it is damaged or cut short (${(error as Error).message}).`;
    throw new InputError({ file: file.name }, problem, 'Export or download it again.');
  }
}

function typeOf({ type, converted_type: converted, logical_type: logical }: SchemaElement): AttributeType {
  const meaning = logical?.type ?? converted ?? '';
  if (type === 'INT96' || /^(TIMESTAMP|DATE)/.test(meaning)) return 'date';
  if (type === 'DOUBLE' || type === 'FLOAT' || meaning === 'DECIMAL' || meaning === 'FLOAT16') return 'float';
  if (type === 'INT32' || (type === 'INT64' && converted !== 'UINT_64')) return 'int';
  return type === 'BOOLEAN' ? 'boolean' : 'string';
}

function cellText(value: unknown, isLocalTime: boolean): string {
  if (value === null || value === undefined || Number.isNaN(value)) return '';
  if (typeof value === 'string') return isLocalTime ? value.slice(0, -6) : value;
  if (value instanceof Uint8Array) return Buffer.from(value).toString('hex');
  if (typeof value !== 'object') return String(value);
  return JSON.stringify(value, (_, item) => (typeof item === 'bigint' ? String(item) : item));
}
