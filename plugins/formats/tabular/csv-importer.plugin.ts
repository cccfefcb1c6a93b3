import { type Context, EventLog, Importer, type InputFile } from 'sluice-pm/sdk';
import { sheetToLog, type TableOptions } from './building/sheet-log.js';
import { type CsvOptions, readCsv } from './sources/csv.js';
import { csvParams, DETECTION, tableParams } from './table-params.js';

@Importer({
  id: 'csv-importer',
  summary: 'Reads an event log from CSV or TSV, with a row per event.',
  keywords: ['table', 'spreadsheet', 'Celonis', 'Disco', 'SAP'],
  description: DETECTION,
  examples: ['read example.xes | write events.csv | read events.csv'],
  format: 'csv',
  preview: 'table-preview',
  extensions: ['.csv', '.tsv', '.tab', '.txt'],
  outputs: { log: EventLog },
  params: {
    ...tableParams,
    ...csvParams,
  },
})
export class CsvImporter {
  async run({ file, ...options }: { file: InputFile } & TableOptions & CsvOptions, context: Context) {
    return { log: sheetToLog(await readCsv(file, options, context.warn), options, context) };
  }
}
