import { parquetMetadata, parquetRead, parquetSchema, type SchemaElement } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import {
  type AttributeType,
  formatTimestamp,
  InputError,
  type InputFile,
  type Monitor,
  SluiceError,
} from 'sluice-pm/sdk';
import { Sheet } from '../sheet.js';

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

/** Reads a Parquet file, one group of rows at a time. A row's line is its number, from 1. */
export async function readParquet(file: InputFile, monitor: Pick<Monitor, 'checkpoint'>): Promise<Sheet> {
  const bytes = new Uint8Array(await file.bytes()).buffer;
  const sheet = new Sheet(file.name);
  try {
    const metadata = parquetMetadata(bytes);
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
    let rowStart = 0;
    for (const group of metadata.row_groups) {
      monitor.checkpoint();
      const rowEnd = rowStart + Number(group.num_rows);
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
