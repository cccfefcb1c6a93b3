import pg from 'pg';
import Cursor from 'pg-cursor';
import { type Context, InputError, SluiceError, UsageError } from 'sluice-pm/sdk';
import { Sheet } from '../sources/sheet.js';
import { type PostgresColumn, postgresColumn } from './postgres-cells.js';
import { ONE_SELECT, requireSelect } from './select.js';

type Row = (string | null)[];
interface Batch {
  readonly rows: Row[];
  readonly fields: readonly pg.FieldDef[];
}

const CONNECT_MILLIS = 30_000;
const [FIRST_ROWS, CHARACTERS_AT_ONCE] = [16, 1 << 18];
const AS_TEXT = { getTypeParser: () => (text: string) => text } as unknown as pg.CustomTypesConfig;
/** The settings choose only how values are spelt, and not what a query means. */
const BEGIN = `BEGIN READ ONLY; SET LOCAL DateStyle = ISO; SET LOCAL extra_float_digits = 3; SET LOCAL bytea_output = hex`;

/** The rows of a query, a few at a time, from a read-only transaction. A row's line is its number, from 1. */
export async function readPostgres(address: string, query: string, context: Context): Promise<Sheet> {
  requireSelect(query);
  const client = clientFor(address);
  const sheet = new Sheet(`postgres://${client.host}:${client.port}/${client.database ?? ''}`);
  // The call that is waiting fails as well, but an error that nothing listens to would end the process.
  client.on('error', () => {});
  const hangUp = () => client.connection.stream.destroy();
  context.signal.addEventListener('abort', hangUp);
  let isConnected = false;
  try {
    await client.connect();
    isConnected = true;
    // With this, the server gives up a query that nobody waits for. Some servers lack the setting.
    await client.query('SET client_connection_check_interval = 1000').catch(() => {});
    await client.query(BEGIN);
    await copyRows(client.query(new Cursor(query, [], { rowMode: 'array', types: AS_TEXT })), sheet, context);
    await client.query('ROLLBACK');
    await client.end();
    return sheet;
  } catch (error) {
    context.signal.throwIfAborted();
    if (error instanceof SluiceError) throw error;
    throw new InputError({ file: sheet.file }, ...explain(error as Error, isConnected, sheet.length));
  } finally {
    context.signal.removeEventListener('abort', hangUp);
    hangUp();
  }
}

function clientFor(connectionString: string): pg.Client {
  const settings = { keepAlive: true, connectionTimeoutMillis: CONNECT_MILLIS, fallback_application_name: 'sluice' };
  try {
    return new pg.Client({ connectionString, ...settings });
  } catch (error) {
    // The library's own message might quote the password.
    const { code, path } = error as NodeJS.ErrnoException;
    if (path) throw new InputError({ file: path }, `the address names it, but it cannot be read (${code}).`);
    throw new UsageError(
      'The address is not of the form postgres://USER@HOST:PORT/DATABASE.\nPut a password with special characters in PGPASSWORD.',
    );
  }
}

async function copyRows(cursor: Cursor<Row>, sheet: Sheet, context: Context): Promise<void> {
  const fetch = (count: number): Promise<Batch> => {
    const batch = new Promise<Batch>((resolve, reject) =>
      cursor.read(count, (error, rows, result) => (error ? reject(error) : resolve({ rows, fields: result?.fields }))),
    );
    // It may fail while the batch before is being copied, and is then awaited later or never.
    batch.catch(() => {});
    return batch;
  };
  let batch = await fetch(FIRST_ROWS);
  const columns = batch.fields.map(({ name, dataTypeID }) => postgresColumn(name, dataTypeID));
  if (columns.length === 0) throw new UsageError(ONE_SELECT);
  sheet.declare(columns);
  for (let line = 0; batch.rows.length > 0; ) {
    context.checkpoint();
    // The server works on the next rows while these are copied.
    const next = fetch(rowsAtOnce(batch.rows));
    for (const row of batch.rows) sheet.add(spelt(row, columns), ++line);
    batch = await next;
  }
  for (const [index, { type, warning }] of columns.entries()) {
    sheet.columns[index].type = type;
    if (warning) sheet.warnings.push(warning);
  }
}

/** How many rows to ask for, going by the size of some that came before. */
function rowsAtOnce(rows: readonly Row[]): number {
  const sample = rows.slice(-FIRST_ROWS);
  const size = sample.flat().reduce((sum, cell) => sum + 1 + (cell?.length ?? 0), 0);
  return Math.ceil((CHARACTERS_AT_ONCE * sample.length) / size);
}

function spelt(row: Row, columns: readonly PostgresColumn[]): string[] {
  for (let index = 0; index < row.length; index++) {
    const [cell, { text }] = [row[index], columns[index]];
    if (cell === null) row[index] = '';
    else if (text) row[index] = text(cell);
  }
  return row as string[];
}

function explain(error: Error, isConnected: boolean, rows: number): [problem: string, cure: string] {
  const { code = '', hint, severity } = error as Partial<pg.DatabaseError>;
  const message = (error.message || code).replace(/\.$/, '');
  if (!isConnected) {
    const cure = 'Give it in the environment variable PGPASSWORD, or in the address.';
    if (/SASL.*password must be/.test(message)) return ['the server asks for a password.', cure];
    if (code === '28P01') return [`the server refused the password (${message}).`, cure];
    return [`no connection could be made (${message}).`, 'Check the address, and that the server is running.'];
  }
  // The classes 08 and 57P are a failed connection and a server that stops.
  if (!severity || /^(08|57P)/.test(code))
    return [`the connection was lost after ${rows} rows (${message}), so no log was made.`, 'Try again.'];
  const cure = code === '25006' ? 'A query may only read.' : 'Correct query=.';
  return [`the query failed: ${message}.`, hint ?? cure];
}
