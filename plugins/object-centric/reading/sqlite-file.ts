// The tables of an SQLite file.
import type { Database } from 'node-sqlite3-wasm';
import { withSqlite } from 'sluice-pm/plugins/tabular';
import type { Context, InputFile } from 'sluice-pm/sdk';
import { valueTypeOf } from '../log/values.js';
import type { SourceTable } from './tables.js';

const CELLS_AT_ONCE = 20_000;

export const quoted = (name: string) => `"${name.replaceAll('"', '""')}"`;

export async function openDatabase(path: string, readOnly: boolean): Promise<Database> {
  return new (await import('node-sqlite3-wasm')).default.Database(path, { readOnly });
}

/** Gives `read` the tables of a database, by their names in lower case. */
export function withTables(
  file: InputFile,
  context: Context,
  read: (tables: ReadonlyMap<string, () => SourceTable>) => Promise<void>,
): Promise<void> {
  return withSqlite(file, context, async (database) => {
    const listed = database.all("SELECT name, wr FROM pragma_table_list WHERE schema = 'main' AND type = 'table'");
    await read(
      new Map(
        listed.map(({ name, wr }) => [String(name).toLowerCase(), () => tableOf(database, String(name), !wr, context)]),
      ),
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
