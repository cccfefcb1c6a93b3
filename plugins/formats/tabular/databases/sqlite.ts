import type { Database } from 'node-sqlite3-wasm';
import { type Context, InputError, type InputFile, type Monitor, UsageError } from 'sluice-pm/sdk';
import { LooseSheet } from '../sources/loose-sheet.js';
import type { Sheet } from '../sources/sheet.js';
import { ONE_SELECT, requireSelect } from './select.js';
import { withSqlite } from './sqlite-file.js';

const QUOTED_OR_COMMENT = /'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|(--.*|\/\*[\s\S]*?(?:\*\/|$))/g;
const DAMAGE = /malformed|not a database|disk I\/O/;
const ROWS_BETWEEN_CHECKS = 1024;

const quoted = (name: string) => `"${name.replaceAll('"', '""')}"`;

/** The rows of a query, one at a time. A row's line is its number, from 1. */
export function readSqlite(file: InputFile, query: string | undefined, context: Context): Promise<Sheet> {
  if (query !== undefined) requireOneSelect(query);
  return withSqlite(file, context, (database) => {
    const tables = database
      .all("SELECT name FROM sqlite_schema WHERE type IN ('table', 'view') AND name NOT GLOB 'sqlite_*' ORDER BY name")
      .map(({ name }) => String(name));
    const listed = `Its tables are: ${tables.slice(0, 20).join(', ') || 'none'}${tables.length > 20 ? ', …' : '.'}`;
    const place = { file: file.name };
    if (query === undefined)
      throw new InputError(place, `it needs a query. ${listed}`, `Add query='select * from ${tables[0] ?? 'TABLE'}'.`);
    try {
      return rowsOf(database, query, new LooseSheet(file.name), context);
    } catch (error) {
      const { name, message } = error as Error;
      if (name !== 'SQLite3Error' || DAMAGE.test(message)) throw error;
      const hint = /near "(case|order|group)"/i.test(message) ? 'Put double quotes around that name.' : listed;
      throw new InputError(place, `the query failed: ${message.replace('main.', '')}.`, hint);
    }
  });
}

/** The library would pass over a second statement in silence. */
function requireOneSelect(query: string): void {
  requireSelect(query);
  const bare = query.replace(QUOTED_OR_COMMENT, (_, comment) => (comment ? ' ' : 'x'));
  if (/;\s*[^\s;]/.test(bare)) throw new UsageError(ONE_SELECT);
}

function rowsOf(database: Database, query: string, rows: LooseSheet, monitor: Monitor): Sheet {
  // Only a SELECT can be a view. A view also names its columns without any row, and keeps apart those of one name.
  database.run(`CREATE TEMP VIEW "the query" AS ${query}`, []);
  const names = database.all("SELECT name FROM pragma_table_info('the query', 'temp')").map(({ name }) => String(name));
  const keys = names.map((name) => `c${rows.addColumn(name)}`);
  const statement = database.prepare(
    `SELECT ${names.map((name, index) => `${quoted(name)} AS ${keys[index]}`)} FROM temp."the query"`,
  );
  try {
    let line = 0;
    for (const row of statement.iterate()) {
      if (line % ROWS_BETWEEN_CHECKS === 0) monitor.checkpoint();
      for (let index = 0; index < keys.length; index++) rows.set(index, row[keys[index]]);
      rows.endRow(++line);
    }
  } finally {
    statement.finalize();
  }
  return rows.end();
}
