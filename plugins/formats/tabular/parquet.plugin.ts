import { type Context, EventLog, Exporter, Importer, type InputFile, type OutputFile, Tabular } from 'sluice-pm/sdk';
import { sheetToLog, type TableOptions } from './building/sheet-log.js';
import { type Grid, logGrid, tableGrid } from './sources/grid.js';
import { readParquet } from './sources/parquet.js';
import { DETECTION, tableParams } from './table-params.js';

/** Reading need not wait for the writer to load. */
async function writeParquet(grid: Grid, file: OutputFile, context: Context): Promise<void> {
  (await import('./writing/write-parquet.js')).writeParquet(grid, file, context);
}

const parquet = { format: 'parquet', extensions: ['.parquet', '.pq'] };

@Importer({
  id: 'parquet-importer',
  summary: 'Reads an event log from Parquet, with a row per event.',
  description: DETECTION,
  examples: ['read example.xes | write events.parquet | read events.parquet'],
  content: /^PAR1/,
  preview: 'table-preview',
  outputs: { log: EventLog },
  params: tableParams,
  ...parquet,
})
export class ParquetImporter {
  async run({ file, ...options }: { file: InputFile } & TableOptions, context: Context) {
    return { log: sheetToLog(await readParquet(file, context), options, context) };
  }
}

@Exporter({
  id: 'parquet-exporter',
  summary: 'Writes an event log as Parquet, with a row per event.',
  examples: ['read example.xes | write events.parquet'],
  inputs: { log: EventLog },
  ...parquet,
})
export class ParquetExporter {
  run({ log, file }: { log: EventLog; file: OutputFile }, context: Context) {
    return writeParquet(logGrid(log, context.warn), file, context);
  }
}

@Exporter({
  id: 'table-parquet-exporter',
  summary: "Writes any plugin's table as Parquet.",
  examples: ['read example.xes | variants | write variants.parquet'],
  inputs: { table: Tabular },
  ...parquet,
})
export class TableParquetExporter {
  run({ table, file }: { table: Tabular; file: OutputFile }, context: Context) {
    return writeParquet(tableGrid(table.toTable()), file, context);
  }
}
