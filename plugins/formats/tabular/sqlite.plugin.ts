import { type Context, EventLog, Importer, type InputFile, Type } from 'sluice-pm/sdk';
import { sheetToLog, type TableOptions } from './building/sheet-log.js';
import { readSqlite } from './databases/sqlite.js';
import { DETECTION, tableParams } from './table-params.js';

@Importer({
  id: 'sqlite-importer',
  summary: 'Reads an event log from the rows of a query on an SQLite file.',
  keywords: ['database', 'SQL'],
  description: `It works on a copy, so the file is never written to. ${DETECTION}`,
  examples: [
    `read example.xes | to-ocel case | write log.sqlite | read log.sqlite query='select ocel_object_id as "case", ocel_type as activity from event join event_object on ocel_id = ocel_event_id'`,
  ],
  format: 'sqlite',
  extensions: ['.sqlite', '.sqlite3', '.db'],
  content: /^SQLite format 3/,
  // Without arguments, a file that may be an OCEL is tried as one.
  order: 1,
  outputs: { log: EventLog },
  params: {
    query: Type.Optional(Type.String({ description: 'A single SELECT that gives a row per event.' })),
    ...tableParams,
  },
})
export class SqliteImporter {
  async run({ file, query, ...options }: { file: InputFile; query?: string } & TableOptions, context: Context) {
    return { log: sheetToLog(await readSqlite(file, query, context), options, context) };
  }
}
