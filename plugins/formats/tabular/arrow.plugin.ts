import { type Context, EventLog, Importer, type InputFile } from 'sluice-pm/sdk';
import { sheetToLog, type TableOptions } from './building/sheet-log.js';
import { readArrow } from './sources/arrow.js';
import { DETECTION, tableParams } from './table-params.js';

@Importer({
  id: 'arrow-importer',
  summary: 'Reads an event log from an Arrow file or stream, with a row per event.',
  keywords: ['Feather', 'IPC', 'Polars', 'pandas'],
  description: DETECTION,
  format: 'arrow',
  extensions: ['.arrow', '.arrows', '.feather', '.ipc'],
  // A stream opens with four bytes of 255, which are no text, and the length of its schema.
  content: /^ARROW1|^\uFFFD{4}[\s\S]{2,3}\0/,
  preview: 'table-preview',
  outputs: { log: EventLog },
  params: tableParams,
})
export class ArrowImporter {
  async run({ file, ...options }: { file: InputFile } & TableOptions, context: Context) {
    return { log: sheetToLog(await readArrow(file, context), options, context) };
  }
}
