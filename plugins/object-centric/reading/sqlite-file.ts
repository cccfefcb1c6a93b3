// The tables of an SQLite file.
import type { Database } from 'node-sqlite3-wasm';
import { withSqlite } from 'sluice-pm/plugins/tabular';
import type { Context, InputFile } from 'sluice-pm/sdk';
import { textOf, valueTypeOf } from '../log/values.js';
import type { SourceTable } from './tables.js';

const CELLS_AT_ONCE = 20_000;
const STANDARD_TABLES = ['event', 'object', 'event_object', 'object_object', 'event_map_type', 'object_map_type'];

export const quoted = (name: string) => `"${name.replaceAll('"', '""')}"`;

export async function openDatabase(path: string, readOnly: boolean): Promise<Database> {
  return new (await import('node-sqlite3-wasm')).default.Database(path, { readOnly });
}

/** The tables, views and triggers of a database that are no part of an OCEL. */
export function foreignTables(database: Database): string[] {
  const all = database.all("SELECT name FROM sqlite_schema WHERE type != 'index' AND name NOT GLOB 'sqlite_*'");
  const names = all.map(({ name }) => String(name));
  const has = (table: string) => names.some((name) => name.toLowerCase() === table);
  const own = new Set(has('event') ? STANDARD_TABLES : ['events', 'objects', 'relations']);
  for (const word of ['event', 'object'])
    for (const table of [word, `${word}_map_type`].filter(has))
      for (const column of ['ocel_type', 'ocel_type_map'].filter((each) => hasColumn(database, table, each)))
        for (const { type } of database.all(`SELECT DISTINCT ${column} AS type FROM ${table}`))
          for (const suffix of [textOf(type), textOf(type).replace(/\W/g, '')])
            own.add(`${word}_${suffix}`.toLowerCase());
  return names.filter((name) => !own.has(name.toLowerCase()));
}

function hasColumn(database: Database, table: string, column: string): boolean {
  return database.get('SELECT 1 FROM pragma_table_info(?) WHERE lower(name) = ?', [table, column]) !== null;
}

/** Gives `read` the tables of a database, by their names in lower case, and whether it holds more than an OCEL. */
export function withTables(
  file: InputFile,
  context: Context,
  read: (tables: ReadonlyMap<string, () => SourceTable>, holdsMore: boolean) => Promise<void>,
): Promise<void> {
  return withSqlite(file, context, async (database, hasJournal) => {
    const listed = database.all("SELECT name, wr FROM pragma_table_list WHERE schema = 'main' AND type = 'table'");
    await read(
      new Map(
        listed.map(({ name, wr }) => [String(name).toLowerCase(), () => tableOf(database, String(name), !wr, context)]),
      ),
      hasJournal || foreignTables(database).length > 0,
    );
  });
}

function tableOf(database: Database, name: string, hasRowIds: boolean, context: Context): SourceTable {
  const columns = database
    .all('SELECT name, type FROM pragma_table_info(?)', name)
    .map((column) => ({ name: String(column.name), type: valueTypeOf(String(column.type)) }));
  // Rows cross as JSON, many at a time, which is several times as quick as cell by cell. Blobs and long integers go as text.
  const cells = columns
    .map((column) => quoted(column.name))
    .map(
      (cell) =>
        `CASE WHEN typeof(${cell}) = 'text' OR ${cell} IS NULL THEN ${cell} WHEN typeof(${cell}) = 'real' OR ${cell} BETWEEN -9e15 AND 9e15 THEN ${cell} ELSE CAST(${cell} AS TEXT) END`,
    );
  const size = Math.ceil(CELLS_AT_ONCE / columns.length);
  const batch = hasRowIds
    ? `SELECT _rowid_ AS _at_, * FROM ${quoted(name)} WHERE _rowid_ > ?1 ORDER BY _rowid_ LIMIT ${size}`
    : `SELECT ?1 + ${size} AS _at_, * FROM ${quoted(name)} LIMIT ${size} OFFSET ?1`;
  const query = `SELECT max(_at_) AS last, json_group_array(json_array(${cells})) AS rows FROM (${batch})`;
  return {
    name,
    columns,
    each(onRow) {
      for (let after: number | bigint = hasRowIds ? -(2n ** 63n) : 0; ; ) {
        context.checkpoint();
        const { last, rows } = database.get(query, after) as { last: number | bigint | null; rows: string };
        if (last === null) return;
        if (last <= after) throw Object.assign(new Error('its rows are out of order'), { name: 'SQLite3Error' });
        for (const row of JSON.parse(rows)) onRow(row);
        after = last;
      }
    },
  };
}
