import { parquetMetadataAsync, parquetRead, parquetSchema } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { InputError, type InputFile, type Monitor, SluiceError } from 'sluice-pm/sdk';
import { ENDLESS, parquetColumn, parsers } from './parquet-cells.js';
import { Sheet } from './sheet.js';

const [MOST_ROWS, MOST_CELLS] = [1 << 16, 1 << 19];
const MAX_EXPANSION = 500;
const ALWAYS_ALLOWED_BYTES = 64 << 20;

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
    const columns = parquetSchema(metadata).children.map(({ element }) => parquetColumn(element));
    sheet.declare(columns);
    const endless = new Set<string>();
    const cellText = (value: unknown, index: number): string => {
      if (value === null || value === undefined || Number.isNaN(value)) return '';
      if (value !== ENDLESS || columns[index].type !== 'date') return columns[index].text(value);
      endless.add(columns[index].name);
      return '';
    };
    const step = Math.min(MOST_ROWS, Math.ceil(MOST_CELLS / columns.length));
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
        await parquetRead({ file: bytes, metadata, compressors, parsers, utf8: false, rowStart, rowEnd, onComplete });
        for (const row of rows) sheet.add(row.map(cellText), ++rowStart);
        rowStart = rowEnd;
      }
    }
    for (const name of endless)
      sheet.warnings.push(`column "${name}" has times outside the years 0 to 9999, which are read as no value.`);
    return sheet;
  } catch (error) {
    if (error instanceof SluiceError) throw error;
    const problem = `this is not Parquet, or it is damaged or cut short (${(error as Error).message}).`;
    throw new InputError({ file: file.name }, problem, 'Export or download it again.');
  }
}
