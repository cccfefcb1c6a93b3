import type { FileMetaData, RowGroup, SchemaTree } from 'hyparquet';
import { parquetMetadataAsync, parquetSchema } from 'hyparquet/src/metadata.js';
import { InputError, type InputFile, type Monitor, SluiceError } from 'sluice-pm/sdk';
import { type TimeField, timeFields } from './arrow-head.js';
import { flatParsers, parquetColumn, textParsers } from './parquet-cells.js';
import { codedPages, type Decoder } from './parquet-pages.js';
import type { Sheet } from './sheet.js';
import { limitExpansion, TypedSheet } from './typed-sheet.js';

const NESTED_ROWS_AT_ONCE = 1 << 16;

interface Source {
  readonly file: { byteLength: number; slice(start: number, end?: number): ArrayBuffer };
  readonly metadata: FileMetaData;
  readonly compressors: Decoder['compressors'];
  readonly utf8: false;
}

/** Reads a Parquet file, a column of a row group at a time. A row's line is its number, from 1. */
export async function readParquet(input: InputFile, monitor: Monitor): Promise<Sheet> {
  const content = await input.seekable();
  const file = {
    byteLength: content.size,
    slice: (start: number, end = content.size) => content.read(start, end - start).buffer,
  };
  try {
    const metadata = await parquetMetadataAsync(file);
    const spend = limitExpansion(input.name, content.size);
    for (const group of metadata.row_groups) spend(Number(group.total_byte_size) + Number(group.num_rows));
    const source: Source = { file, metadata, compressors: await compressorsFor(metadata), utf8: false };
    const schema = parquetSchema(metadata);
    const inArrow = arrowTimeFields(metadata);
    const columns = schema.children.map((column) => parquetColumn(column, inArrow.get(column.element.name)));
    const rows = new TypedSheet(input.name, columns);
    let rowsRead = 0;
    for (const group of metadata.row_groups) {
      let chunk = 0;
      for (const [index, column] of schema.children.entries()) {
        const codesOf = rows.codesOf.bind(rows, index);
        const pages = isFlat(column)
          ? codedPages(...chunkOf(source, group, chunk, [schema, column]), codesOf)
          : nestedPages(source, group, column.element.name, codesOf);
        let row = rowsRead;
        for await (const codes of pages) {
          monitor.checkpoint();
          rows.setCodes(index, row, codes);
          row += codes.length;
        }
        chunk += leafCount(column);
      }
      rowsRead += Number(group.num_rows);
      monitor.progress(rowsRead, Number(metadata.num_rows));
    }
    return rows.end();
  } catch (error) {
    if (error instanceof SluiceError) throw error;
    const problem = `this is not Parquet, or it is damaged or cut short (${(error as Error).message}).`;
    throw new InputError({ file: input.name }, problem, 'Export or download it again.');
  }
}

/** pandas, Polars and Arrow keep their own schema in the file. It can be read without, so a damaged one is passed over. */
function arrowTimeFields({ key_value_metadata: pairs }: FileMetaData): Map<string, TimeField> {
  const message = Buffer.from(pairs?.find(({ key }) => key === 'ARROW:schema')?.value ?? '', 'base64');
  try {
    return timeFields(message);
  } catch {
    return new Map();
  }
}

/** Most files are packed with Snappy, and need not wait for the other decoders to load. */
async function compressorsFor({ row_groups }: FileMetaData): Promise<Source['compressors']> {
  const codecs = row_groups.flatMap(({ columns }) => columns.map(({ meta_data }) => meta_data?.codec));
  const isBuiltIn = codecs.every((codec) => codec === 'SNAPPY' || codec === 'UNCOMPRESSED');
  return isBuiltIn ? undefined : (await import('hyparquet-compressors')).compressors;
}

function isFlat({ children, element }: SchemaTree): boolean {
  return children.length === 0 && element.repetition_type !== 'REPEATED';
}

function leafCount({ children }: SchemaTree): number {
  return children.reduce((sum, child) => sum + leafCount(child), 0) || 1;
}

function chunkOf({ file, compressors, utf8 }: Source, group: RowGroup, index: number, schemaPath: SchemaTree[]) {
  const { element, path } = schemaPath[1];
  const { meta_data: chunk, file_path: elsewhere } = group.columns[index] ?? {};
  if (!chunk || elsewhere || chunk.path_in_schema[0] !== element.name)
    throw new Error(`column "${element.name}" is missing`);
  const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  const bytes = new Uint8Array(file.slice(start, start + Number(chunk.total_compressed_size)));
  const decoder = {
    type: chunk.type,
    codec: chunk.codec,
    element,
    pathInSchema: path,
    schemaPath,
    parsers: flatParsers,
    compressors,
    utf8,
  };
  return [bytes, Number(group.num_rows), decoder] as const;
}

/** Lists and records are put together by the library. */
async function* nestedPages(source: Source, group: RowGroup, name: string, codesOf: (values: unknown[]) => Int32Array) {
  const { parquetRead } = await import('hyparquet');
  const request = {
    ...source,
    metadata: { ...source.metadata, row_groups: [group] },
    parsers: textParsers,
    columns: [name],
  };
  for (let rowStart = 0; rowStart < group.num_rows; rowStart += NESTED_ROWS_AT_ONCE) {
    const rowEnd = Math.min(Number(group.num_rows), rowStart + NESTED_ROWS_AT_ONCE);
    let values: unknown[] = [];
    const onComplete = (rows: unknown[][]): void => {
      values = rows.map(([value]) => value);
    };
    await parquetRead({ ...request, rowStart, rowEnd, onComplete });
    yield codesOf(values);
  }
}
