// The bundle of OCEL 2.0: a zip or a folder with ocel-meta.json, which names a CSV or Parquet file for each table.
import { dirname, isAbsolute, join } from 'node:path';
import { type Context, InputError, type InputFile, SluiceError } from 'sluice-pm/sdk';
import type { OcelBuilder } from '../log/builder.js';
import { valueTypeOf } from '../log/values.js';
import { readCsvRows } from './csv-rows.js';
import { type SourceTable, TableReader } from './tables.js';

interface TypeEntry {
  readonly file?: string;
  readonly changesFile?: string;
  readonly attributes?: readonly { readonly name: string; readonly type: string }[];
}

interface Meta {
  readonly eventTypes: Readonly<Record<string, TypeEntry>>;
  readonly objectTypes: Readonly<Record<string, TypeEntry>>;
  readonly relations?: { readonly e2o?: string; readonly o2o?: string };
}

type Members = (name: string) => Promise<Uint8Array | undefined>;

const META = 'ocel-meta.json';
/** The limits on unpacking that the host has for other packed files. */
const [MAX_EXPANSION, ALWAYS_ALLOWED_BYTES] = [500, 64 << 20];
const [PIECE_BYTES, ROWS_AT_ONCE] = [1 << 18, 1 << 16];

export async function readBundle(file: InputFile, builder: OcelBuilder, context: Context): Promise<void> {
  const bytes = await file.bytes();
  const members = bytes[0] === 0x50 ? await zipMembers(file.name, bytes) : folderMembers(file, context);
  const reader = new TableReader(builder);
  const member = async (name: string) => {
    const content = await members(name);
    if (content) return content;
    throw new InputError({ file: file.name }, `the bundle lacks "${name}".`, 'Export it again.');
  };
  const table = async (name: string) => {
    builder.place = { file: `${file.name}, ${name}` };
    return (name.endsWith('.parquet') ? parquetTable : csvTable)(builder.place.file, await member(name), context);
  };
  try {
    const meta: Meta = JSON.parse(new TextDecoder().decode(await member(META)));
    for (const [of, types] of [
      ['objects', meta.objectTypes],
      ['events', meta.eventTypes],
    ] as const) {
      for (const [type, { file: main, changesFile, attributes = [] }] of Object.entries(types)) {
        for (const { name, type: kind } of attributes) builder.declare(of, type, name, valueTypeOf(kind));
        for (const name of [main, changesFile]) if (name) await reader[of](await table(name), type);
      }
    }
    if (meta.relations?.e2o) await reader.relations(await table(meta.relations.e2o), 'events');
    if (meta.relations?.o2o) await reader.relations(await table(meta.relations.o2o), 'objects');
  } catch (error) {
    if (error instanceof SluiceError) throw error;
    context.checkpoint();
    throw new InputError(
      builder.place,
      `the bundle is damaged or cut short (${(error as Error).message}).`,
      'Export or download it again.',
    );
  }
}

function requireModestSize(file: string, packed: number, unpacked: number): void {
  if (unpacked <= Math.max(ALWAYS_ALLOWED_BYTES, packed * MAX_EXPANSION)) return;
  throw new InputError(
    { file },
    `it unpacks to more than ${MAX_EXPANSION} times its size, which is the limit.`,
    'Export it as SQLite.',
  );
}

async function zipMembers(file: string, zip: Uint8Array): Promise<Members> {
  const { unzipSync } = await import('fflate');
  let [folder, unpacked] = ['', 0];
  return async (wanted) => {
    const found = unzipSync(zip, {
      filter({ name, originalSize }) {
        if (wanted === META && name.endsWith(`/${META}`)) folder = name.slice(0, -META.length);
        if (name !== folder + wanted) return false;
        unpacked += originalSize;
        requireModestSize(file, zip.length, unpacked);
        return true;
      },
    });
    return found[folder + wanted];
  };
}

/** A name that leads out of the bundle's folder is taken for missing. */
function folderMembers(meta: InputFile, context: Context): Members {
  return async (name) => {
    if (name === META) return meta.bytes();
    if (isAbsolute(name) || name.split(/[/\\]/).includes('..')) return undefined;
    return (await context.open(join(dirname(meta.path), name)))?.bytes();
  };
}

async function csvTable(name: string, bytes: Uint8Array, context: Context): Promise<SourceTable> {
  function* pieces(length: number) {
    for (let at = 0; at < length; at += PIECE_BYTES) {
      context.checkpoint();
      yield bytes.subarray(at, Math.min(length, at + PIECE_BYTES));
    }
  }
  let header: readonly string[] = [];
  await readCsvRows(name, pieces(bytes.indexOf(10) + 1 || bytes.length), (names) => {
    header = names;
    return () => {};
  });
  return {
    name,
    columns: header.map((column) => ({ name: column })),
    each: (onRow) => readCsvRows(name, pieces(bytes.length), () => onRow),
  };
}

async function parquetTable(name: string, bytes: Uint8Array, context: Context): Promise<SourceTable> {
  const [{ parquetMetadata, parquetRead, parquetSchema }, { compressors }] = await Promise.all([
    import('hyparquet'),
    import('hyparquet-compressors'),
  ]);
  const file = new Uint8Array(bytes).buffer;
  const metadata = parquetMetadata(file);
  const rowCount = Number(metadata.num_rows);
  requireModestSize(
    name,
    bytes.length,
    metadata.row_groups.reduce((sum, group) => sum + Number(group.total_byte_size), rowCount),
  );
  return {
    name,
    columns: parquetSchema(metadata).children.map(({ element }) => ({ name: element.name })),
    async each(onRow) {
      for (let rowStart = 0; rowStart < rowCount; rowStart += ROWS_AT_ONCE) {
        context.checkpoint();
        let rows: unknown[][] = [];
        const onComplete = (read: unknown[][]) => {
          rows = read;
        };
        await parquetRead({
          file,
          metadata,
          compressors,
          rowStart,
          rowEnd: Math.min(rowCount, rowStart + ROWS_AT_ONCE),
          onComplete,
        });
        for (const row of rows) onRow(row);
      }
    },
  };
}
