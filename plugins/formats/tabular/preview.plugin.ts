import { Analyser, type Context, Display, InputError, Table, Type } from 'sluice-pm/sdk';
import { previewOf } from './preview.js';
import { readArrow } from './sources/arrow.js';
import { readCsv } from './sources/csv.js';
import { readJsonRecords } from './sources/json-records.js';
import { readParquet } from './sources/parquet.js';
import { openWorkbook } from './sources/workbook.js';
import { readXlsx } from './sources/xlsx.js';

@Analyser({
  id: 'table-preview',
  summary: "Shows a table's first rows and faulty rows, with the columns that reading it would choose.",
  helper: true,
  examples: ['read example.xes | write events.csv | table-preview events.csv format=csv'],
  outputs: { view: Display, choices: Table },
  params: {
    file: Type.String({ description: 'The file.' }),
    format: Type.String({ description: 'The format of its importer.' }),
    options: Type.Record(Type.String(), Type.Unknown(), { default: {}, description: 'The arguments of its importer.' }),
  },
})
export class TablePreview {
  async run(
    { file: name, format, options }: { file: string; format: string; options: Record<string, unknown> },
    context: Context,
  ) {
    const file = await context.open(name);
    if (!file) throw new InputError({ file: name }, 'there is no such file.', 'Check the path.');
    const { view, choices } = await previewOf(options, context, (warn) => {
      if (format === 'xlsx') return readXlsx(file, options, context);
      if (format === 'arrow') return readArrow(file, context);
      if (format.startsWith('json')) return readJsonRecords(file, options, warn);
      return format === 'parquet' ? readParquet(file, context) : readCsv(file, options, warn);
    });
    if (format !== 'xlsx') return { view, choices };
    const sheets = await openWorkbook(file, context).then(
      (book) => book.sheets.map((sheet) => sheet.name),
      () => [],
    );
    return { view, choices: new Table([...choices.rows, { param: 'sheet', detected: null, options: sheets }]) };
  }
}
