import { ByteWriter, ParquetWriter, type SchemaElement } from 'hyparquet-writer';
import type { Attribute, Monitor, OutputFile } from 'sluice-pm/sdk';
import { cellText, type Grid } from '../sources/grid.js';

const GROUP_ROWS = 100_000;

interface Storage {
  readonly element: Omit<SchemaElement, 'name'>;
  store(cell: Attribute): unknown;
}

const timestamps = (unit: 'MICROS' | 'NANOS', perMilli: bigint): Storage => ({
  element: {
    type: 'INT64',
    logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: true, unit },
    // Older readers know only the converted type, which has no nanoseconds.
    ...(unit === 'MICROS' && { converted_type: 'TIMESTAMP_MICROS' }),
  },
  store: (cell) =>
    BigInt(Number(cell.value)) * perMilli + (BigInt((cell.type === 'date' && cell.nanos) || 0) * perMilli) / 1_000_000n,
});
const STORAGE = {
  text: { element: { type: 'BYTE_ARRAY', converted_type: 'UTF8' }, store: cellText },
  int: { element: { type: 'INT64' }, store: ({ value }) => BigInt(value as number) },
  float: { element: { type: 'DOUBLE' }, store: ({ value }) => Number(value) },
  boolean: { element: { type: 'BOOLEAN' }, store: ({ value }) => value },
  micros: timestamps('MICROS', 1000n),
  nanos: timestamps('NANOS', 1_000_000n),
} satisfies Record<string, Storage>;

/** Writes Parquet with a type per column. A column of mixed types is text; times are in UTC. */
export function writeParquet({ length, columns }: Grid, file: OutputFile, monitor: Monitor): void {
  const storages = columns.map((column) => storageOf(length, column.cell));
  const schema: SchemaElement[] = [
    { name: 'root', num_children: columns.length },
    ...columns.map(({ name }, index) => ({ name, repetition_type: 'OPTIONAL' as const, ...storages[index].element })),
  ];
  const writer = new ByteWriter();
  const parquet = new ParquetWriter({ writer, schema });
  for (let from = 0; from < length; from += GROUP_ROWS) {
    monitor.checkpoint();
    monitor.progress(from, length);
    const columnData = columns.map(({ name, cell }, index) => ({
      name,
      data: Array.from({ length: Math.min(GROUP_ROWS, length - from) }, (_, row) => {
        const found = cell(from + row);
        return found ? storages[index].store(found) : null;
      }),
    }));
    parquet.write({ columnData, rowGroupSize: GROUP_ROWS });
    flush(writer, file);
  }
  parquet.finish();
  flush(writer, file);
}

/** The writer goes on counting its `offset` from the start of the file. */
function flush(writer: ByteWriter, file: OutputFile): void {
  file.write(new Uint8Array(writer.buffer, 0, writer.index));
  writer.index = 0;
}

function storageOf(length: number, cellAt: (row: number) => Attribute | undefined): Storage {
  const kinds = new Set<keyof typeof STORAGE>();
  let hasLongInt = false;
  for (let row = 0; row < length && !kinds.has('text'); row++) {
    const cell = cellAt(row);
    if (cell) kinds.add(kindOf(cell));
    hasLongInt ||= typeof cell?.value === 'bigint';
  }
  if (kinds.has('float') && !hasLongInt) kinds.delete('int');
  if (kinds.has('nanos')) kinds.delete('micros');
  return STORAGE[kinds.size === 1 ? [...kinds][0] : 'text'];
}

function kindOf(cell: Attribute): keyof typeof STORAGE {
  if (cell.type === 'date') return (cell.nanos ?? 0) % 1000 === 0 ? 'micros' : 'nanos';
  if (typeof cell.value === 'bigint' && BigInt.asIntN(64, cell.value) !== cell.value) return 'text';
  return cell.type === 'int' || cell.type === 'float' || cell.type === 'boolean' ? cell.type : 'text';
}
