import pg from 'pg';
import { type Context, InputError, type Monitor, SluiceError, UsageError } from 'sluice-pm/sdk';
import { Sheet } from '../sources/sheet.js';
import { type PostgresColumn, postgresColumn } from './postgres-cells.js';
import { divertRows } from './postgres-rows.js';
import { ONE_SELECT, requireSelect } from './select.js';

const CONNECT_MILLIS = 30_000;
const ROWS_BETWEEN_CHECKS = 1024;
/** The settings choose only how values are spelt, and not what a query means. */
const BEGIN = `BEGIN READ ONLY; SET LOCAL client_encoding = UTF8; SET LOCAL DateStyle = ISO; SET LOCAL extra_float_digits = 3; SET LOCAL bytea_output = hex`;

/** The rows of a query, as they arrive, from a read-only transaction. A row's line is its number, from 1. */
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
    await copyRows(client, query, sheet, context);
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

async function copyRows(client: pg.Client, text: string, sheet: Sheet, monitor: Monitor): Promise<void> {
  let columns: PostgresColumn[] = [];
  client.connection.once('rowDescription', ({ fields }: { fields: pg.FieldDef[] }) => {
    columns = fields.map(({ name, dataTypeID }) => postgresColumn(name, dataTypeID));
    sheet.declare(columns);
  });
  divertRows(client.connection.stream, (bytes, view, start) => {
    const row = sheet.length;
    if (row % ROWS_BETWEEN_CHECKS === 0) monitor.checkpoint();
    for (let index = 0, at = start + 2; index < columns.length; index++) {
      const from = at + 4;
      at = from + Math.max(0, view.getInt32(at));
      const { text, isPlain } = columns[index];
      if (!text || at === from || isPlain?.(bytes, from, at)) sheet.columns[index].setBytes(row, view, from, at);
      else sheet.columns[index].set(row, text(bytes.toString('utf8', from, at)));
    }
    sheet.lines.push(row + 1);
  });
  // In this mode the server refuses a second statement.
  await client.query({ text, queryMode: 'extended' } as pg.QueryConfig);
  if (columns.length === 0) throw new UsageError(ONE_SELECT);
  for (const [index, { type, warning }] of columns.entries()) {
    sheet.columns[index].type = type;
    if (warning) sheet.warnings.push(warning);
  }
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
