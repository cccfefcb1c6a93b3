import { type Context, EventLog, Transformer, Type } from 'sluice-pm/sdk';
import { sheetToLog, type TableOptions } from './building/sheet-log.js';
import { readPostgres } from './databases/postgres.js';
import { DETECTION, tableParams } from './table-params.js';

@Transformer({
  id: 'postgres-importer',
  title: 'Read a log from PostgreSQL',
  summary: 'Reads an event log from the rows of a query on PostgreSQL.',
  keywords: ['database', 'SQL'],
  description: `It is written as: read postgres://USER@HOST/DATABASE query='select …'. The query runs in a read-only transaction. The password comes from PGPASSWORD or the address. ${DETECTION}`,
  schemes: ['postgres', 'postgresql'],
  volatile: true,
  outputs: { log: EventLog },
  params: {
    address: Type.String({ format: 'uri', description: 'Such as postgres://USER@HOST:PORT/DATABASE.' }),
    query: Type.String({ description: 'A single SELECT that gives a row per event.' }),
    ...tableParams,
  },
})
export class PostgresImporter {
  async run({ address, query, ...options }: { address: string; query: string } & TableOptions, context: Context) {
    return { log: sheetToLog(await readPostgres(address, query, context), options, context) };
  }
}
