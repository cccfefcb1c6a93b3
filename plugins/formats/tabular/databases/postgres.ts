import type pg from 'pg';
import { counted } from 'sluice-pm/experimental';
import { type Context, InputError, type Monitor, SluiceError, UsageError } from 'sluice-pm/sdk';
import { Sheet } from '../sources/sheet.js';
import { type PostgresColumn, postgresColumn } from './postgres-cells.js';
import { connect, placeOf, reasonOf } from './postgres-connect.js';
import { divertRows } from './postgres-rows.js';
import { ONE_SELECT, requireSelect } from './select.js';

const ROWS_BETWEEN_CHECKS = 1024;
/** The settings choose only how values are spelt, and not what a query means. */
const BEGIN = `BEGIN READ ONLY; SET LOCAL client_encoding = UTF8; SET LOCAL DateStyle = ISO; SET LOCAL IntervalStyle = postgres; SET LOCAL extra_float_digits = 3; SET LOCAL bytea_output = hex`;

/** The rows of a query, as they arrive, from a read-only transaction. A row's line is its number, from 1. */
export async function readPostgres(address: string, query: string, context: Context): Promise<Sheet> {
  requireSelect(query);
  let client: pg.Client | undefined;
  let sheet: Sheet | undefined;
  const hangUp = () => client?.connection.stream.destroy();
  context.signal.addEventListener('abort', hangUp);
  try {
    const connected = await connect(address, (attempt) => {
      context.signal.throwIfAborted();
      client = attempt;
    });
    sheet = new Sheet(placeOf(connected));
    // With this, the server gives up a query that nobody waits for. Some servers lack the setting.
    await connected.query('SET client_connection_check_interval = 1000').catch(() => {});
    await connected.query(BEGIN);
    await copyRows(connected, query, sheet, context);
    await connected.query('ROLLBACK');
    await connected.end();
    return sheet;
  } catch (error) {
    context.signal.throwIfAborted();
    if (error instanceof SluiceError || !client) throw error;
    throw new InputError({ file: placeOf(client) }, ...explain(error as Error, sheet?.length ?? 0));
  } finally {
    context.signal.removeEventListener('abort', hangUp);
    hangUp();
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

function explain(error: Error, rows: number): [problem: string, cure: string] {
  const { code = '', hint, severity } = error as Partial<pg.DatabaseError>;
  const message = reasonOf(error);
  // The classes 08 and 57P are a failed connection and a server that stops.
  if (!severity || /^(08|57P)/.test(code))
    return [`the connection was lost after ${counted(rows, 'row')} (${message}), so no log was made.`, 'Try again.'];
  const cure = code === '25006' ? 'A query may only read.' : 'Correct query=.';
  return [`the query failed: ${message}.`, hint ?? cure];
}
