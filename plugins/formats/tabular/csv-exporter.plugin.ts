import { type Context, EventLog, Exporter, type OutputFile, Tabular, Type } from 'sluice-pm/sdk';
import { type Grid, logGrid, tableGrid } from './sources/grid.js';
import { warnOfRetyping } from './writing/read-back.js';
import { separatorOf, writeCsv } from './writing/write-csv.js';

const csv = {
  format: 'csv',
  extensions: ['.csv', '.tsv'],
  description: 'Text that a spreadsheet would run as a formula gets an apostrophe in front, which reading takes off.',
  params: {
    separator: Type.Optional(
      Type.String({ description: 'A character, or tab. By default a comma, or a tab for .tsv.' }),
    ),
  },
};

interface Target {
  file: OutputFile;
  separator?: string;
}

function write(grid: Grid, { file, separator }: Target, context: Context): void {
  writeCsv(grid, file, separatorOf(separator ?? (/\.tsv(\.gz)?$/i.test(file.name) ? 'tab' : ',')), context);
}

@Exporter({
  id: 'csv-exporter',
  summary: 'Writes an event log as CSV or TSV, with a row per event.',
  examples: ['read example.xes | write events.csv'],
  inputs: { log: EventLog },
  ...csv,
})
export class CsvExporter {
  run({ log, ...target }: Target & { log: EventLog }, context: Context) {
    const grid = logGrid(log, context.warn);
    warnOfRetyping(grid, context.warn);
    write(grid, target, context);
  }
}

@Exporter({
  id: 'table-csv-exporter',
  summary: "Writes any plugin's table as CSV or TSV.",
  examples: ['read example.xes | variants | write variants.csv'],
  inputs: { table: Tabular },
  ...csv,
})
export class TableCsvExporter {
  run({ table, ...target }: Target & { table: Tabular }, context: Context) {
    write(tableGrid(table.toTable()), target, context);
  }
}
