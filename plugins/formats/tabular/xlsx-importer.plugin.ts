import { type Context, EventLog, Importer, type InputFile, Type } from 'sluice-pm/sdk';
import { sheetToLog, type TableOptions } from './building/sheet-log.js';
import { readXlsx, type XlsxOptions } from './sources/xlsx.js';
import { DETECTION, header, tableParams } from './table-params.js';

@Importer({
  id: 'xlsx-importer',
  summary: 'Reads an event log from an Excel workbook, with a row per event.',
  keywords: ['Excel', 'spreadsheet'],
  description: DETECTION,
  examples: ['read example.xes | write events.xlsx | read events.xlsx'],
  format: 'xlsx',
  preview: 'table-preview',
  extensions: ['.xlsx', '.xlsm'],
  content: /^PK[\s\S]*?(\[Content_Types\]\.xml|xl\/(workbook|worksheets|theme|styles|_rels)|docProps\/app\.xml)/,
  outputs: { log: EventLog },
  params: {
    ...tableParams,
    sheet: Type.Optional(Type.String({ description: 'The worksheet. By default, the first that looks like a log.' })),
    header,
  },
})
export class XlsxImporter {
  async run({ file, ...options }: { file: InputFile } & TableOptions & XlsxOptions, context: Context) {
    return { log: sheetToLog(await readXlsx(file, options, context), options, context) };
  }
}
