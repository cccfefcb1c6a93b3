import { type Context, EventLog, Importer, type InputFile, Type } from 'sluice-pm/sdk';
import { sheetToLog, type TableOptions } from './building/sheet-log.js';
import { type JsonOptions, readJsonRecords } from './sources/json-records.js';
import { DETECTION, encoding, tableParams } from './table-params.js';

type Args = { file: InputFile } & JsonOptions & TableOptions;

const common = {
  description: `Each key is a column. ${DETECTION}`,
  preview: 'table-preview',
  outputs: { log: EventLog },
  params: {
    ...tableParams,
    encoding,
    records: Type.Optional(
      Type.String({ description: 'The key of the list that holds the records, such as data.items.' }),
    ),
  },
};

async function read({ file, ...options }: Args, context: Context) {
  return { log: sheetToLog(await readJsonRecords(file, options, context.warn), options, context) };
}

@Importer({
  id: 'jsonl-importer',
  summary: 'Reads an event log from JSON Lines, with an object per event.',
  keywords: ['NDJSON', 'rows'],
  format: 'jsonl',
  extensions: ['.jsonl', '.ndjson', '.json'],
  // A second object, or a lone one that is flat or on one line without the members of an OCEL: no other format is that.
  content:
    /^\s*\{(.*\}\s*[\r\n]\s*\{|[^[{]*\}\s*(\{|$)|(?!.*"(ocel:\w+|events|objects|constraints|format|bundleFormatVersion)").*\}\n$)/,
  order: -1,
  ...common,
})
export class JsonLinesImporter {
  run(args: Args, context: Context) {
    return read(args, context);
  }
}

@Importer({
  id: 'json-importer',
  summary: 'Reads an event log from a JSON array, with an object per event.',
  keywords: ['records', 'pandas'],
  format: 'json',
  extensions: ['.json'],
  // Under a comment or a fence it is not JSON, but this importer can say so best.
  content: /^\s*((\/\/|#|```).*\n\s*)?\[\s*\{/,
  order: 1,
  ...common,
})
export class JsonImporter {
  run(args: Args, context: Context) {
    return read(args, context);
  }
}
