import { type Context, EventLog, Exporter, type OutputFile, Tabular } from 'sluice-pm/sdk';
import { logGrid, tableGrid } from './sources/grid.js';
import { warnOfRetyping } from './writing/read-back.js';
import { writeXlsx } from './writing/write-xlsx.js';

const xlsx = { format: 'xlsx', extensions: ['.xlsx'], description: 'Text is never a formula, and times are in UTC.' };

@Exporter({
  id: 'xlsx-exporter',
  summary: 'Writes an event log as an Excel workbook, with a row per event.',
  examples: ['read example.xes | write events.xlsx'],
  inputs: { log: EventLog },
  ...xlsx,
})
export class XlsxExporter {
  run({ log, file }: { log: EventLog; file: OutputFile }, context: Context) {
    const grid = logGrid(log, context.warn);
    warnOfRetyping(grid, context.warn);
    writeXlsx(grid, file, context);
  }
}

@Exporter({
  id: 'table-xlsx-exporter',
  summary: "Writes any plugin's table as an Excel workbook.",
  examples: ['read example.xes | variants | write variants.xlsx'],
  inputs: { table: Tabular },
  ...xlsx,
})
export class TableXlsxExporter {
  run({ table, file }: { table: Tabular; file: OutputFile }, context: Context) {
    writeXlsx(tableGrid(table.toTable()), file, context);
  }
}
