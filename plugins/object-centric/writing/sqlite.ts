// Writes the relational format of OCEL 2.0, with the keys that the standard asks for.
import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import type { Database, SQLiteValue, Statement } from 'node-sqlite3-wasm';
import { type Attribute, attributeText, InputError, type OutputFile } from 'sluice-pm/sdk';
import type { ValueType } from '../log/ocel.js';
import { openDatabase, quoted } from '../reading/sqlite-file.js';
import { type Content, INITIAL, type Written } from './content.js';

const SQL_TYPES = { string: 'TEXT', integer: 'INTEGER', float: 'REAL', boolean: 'BOOLEAN', time: 'TIMESTAMP' };
const MOST_COLUMNS = 1990;

const SCHEMA = `
PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA foreign_keys = OFF; PRAGMA cache_size = -32000; BEGIN;
CREATE TABLE event_map_type (ocel_type TEXT PRIMARY KEY, ocel_type_map TEXT);
CREATE TABLE object_map_type (ocel_type TEXT PRIMARY KEY, ocel_type_map TEXT);
CREATE TABLE event (ocel_id TEXT PRIMARY KEY, ocel_type TEXT REFERENCES event_map_type (ocel_type));
CREATE TABLE object (ocel_id TEXT PRIMARY KEY, ocel_type TEXT REFERENCES object_map_type (ocel_type));
CREATE TABLE event_object (ocel_event_id TEXT REFERENCES event (ocel_id), ocel_object_id TEXT REFERENCES object (ocel_id),
  ocel_qualifier TEXT, PRIMARY KEY (ocel_event_id, ocel_object_id, ocel_qualifier));
CREATE TABLE object_object (ocel_source_id TEXT REFERENCES object (ocel_id), ocel_target_id TEXT REFERENCES object (ocel_id),
  ocel_qualifier TEXT, PRIMARY KEY (ocel_source_id, ocel_target_id, ocel_qualifier));`;

export async function writeSqlite(content: Content, file: OutputFile, scratch: string): Promise<void> {
  const path = join(scratch, 'written.sqlite');
  try {
    await fillDatabase(content, path, file.name);
  } catch (error) {
    if ((error as Error).name !== 'SQLite3Error') throw error;
    throw new InputError(
      { file: file.name },
      `the database could not be written (${(error as Error).message}).`,
      'It is built in the temporary folder, so free some space there or set TMPDIR. Or write .jsonocel.',
    );
  }
  for await (const chunk of createReadStream(path)) file.write(chunk);
}

/** `file` names it in errors. */
async function fillDatabase(content: Content, path: string, file: string): Promise<void> {
  const database = await openDatabase(path, false);
  const statements: Statement[] = [];
  const inserter = (table: string, width: number) => {
    statements.push(database.prepare(`INSERT INTO ${quoted(table)} VALUES (${Array(width).fill('?')})`));
    return statements[statements.length - 1];
  };
  try {
    database.exec(SCHEMA);
    for (const word of ['object', 'event'] as const) {
      const suffixes = new Set(['object', 'map_type']);
      const tables = new Map(
        Array.from(content.declarations(`${word}s`), ([type, attributes]) => {
          checkColumns(file, type, attributes);
          const table = createTable(database, word, type, attributes, suffixes);
          return [
            type,
            { keys: [...attributes.keys()], insert: inserter(table, attributes.size + (word === 'event' ? 2 : 3)) },
          ];
        }),
      );
      const [list, relate] = [inserter(word, 2), inserter(`${word}_object`, 3)];
      for (const entry of content.each(`${word}s`)) {
        const { keys, insert } = tables.get(entry.type) as { keys: string[]; insert: Statement };
        list.run([entry.id, entry.type]);
        for (const row of rowsOf(entry, keys)) insert.run(row);
        for (const { objectId, qualifier } of entry.relationships) relate.run([entry.id, objectId, qualifier]);
      }
    }
    database.exec('COMMIT');
  } finally {
    for (const statement of statements) finalize(statement);
    database.close();
  }
}

function finalize(statement: Statement): void {
  try {
    statement.finalize();
  } catch {
    // It only repeats the statement's last error, which is already on its way.
  }
}

function checkColumns(file: string, type: string, attributes: ReadonlyMap<string, ValueType>): void {
  const names = new Set(['ocel_id', 'ocel_time', 'ocel_changed_field']);
  const clash = [...attributes.keys()].find((key) => names.size === names.add(key.toLowerCase()).size);
  if (clash === undefined && attributes.size <= MOST_COLUMNS) return;
  const problem =
    clash === undefined
      ? 'so many attributes'
      : `the attribute "${clash}" beside another column of that name, in any case`;
  throw new InputError({ file }, `SQLite cannot give "${type}" ${problem}.`, 'Write .jsonocel or .xmlocel.');
}

/** Makes a type's table, under a name that no other has in any case, and gives that name. */
function createTable(
  database: Database,
  word: 'event' | 'object',
  type: string,
  attributes: ReadonlyMap<string, ValueType>,
  taken: Set<string>,
): string {
  const stem = type.replace(/[^A-Za-z0-9]/g, '') || 'Type';
  let suffix = stem;
  for (let number = 2; taken.has(suffix.toLowerCase()); number++) suffix = stem + number;
  taken.add(suffix.toLowerCase());
  const own =
    word === 'event'
      ? 'ocel_id TEXT PRIMARY KEY REFERENCES event (ocel_id), ocel_time TIMESTAMP'
      : 'ocel_id TEXT REFERENCES object (ocel_id), ocel_time TIMESTAMP, ocel_changed_field TEXT';
  const columns = Array.from(attributes, ([key, kind]) => `, ${quoted(key)} ${SQL_TYPES[kind]}`).join('');
  database.exec(`CREATE TABLE ${word}_${suffix} (${own}${columns})`);
  database.run(`INSERT INTO ${word}_map_type VALUES (?, ?)`, [type, suffix]);
  return `${word}_${suffix}`;
}

/** An event has one row. An object has one for its initial values, and one for each change. */
function rowsOf({ id, time, values }: Written, keys: readonly string[]): SQLiteValue[][] {
  const cellsOf = (some: Written['values']) =>
    keys.map((key) => cellOf(some.find(({ name }) => name === key)?.attribute));
  if (time !== undefined) return [[id, time, ...cellsOf(values)]];
  const initial = values.filter(
    (value) => value.time === INITIAL && value === values.find(({ name }) => name === value.name),
  );
  const changes = values.filter((value) => !initial.includes(value));
  return [
    [id, INITIAL, null, ...cellsOf(initial)],
    ...changes.map((change) => [id, change.time ?? INITIAL, change.name, ...cellsOf([change])]),
  ];
}

function cellOf(attribute: Attribute | undefined): SQLiteValue {
  if (!attribute) return null;
  if (attribute.type === 'boolean') return Number(attribute.value);
  return attribute.type === 'int'
    ? BigInt(attribute.value)
    : attribute.type === 'float'
      ? attribute.value
      : attributeText(attribute);
}
