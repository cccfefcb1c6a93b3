import { type Context, EventLog, Importer, type InputFile, Type } from 'sluice-pm/sdk';
import { readTraces, type TraceOptions } from './sources/traces.js';
import { encoding } from './table-params.js';

@Importer({
  id: 'traces-importer',
  summary: 'Reads an event log from a text with one trace on each line.',
  description: 'A line is a,b,c or a b c or abc, or <a,b,c>^3 for three such cases. Cases are named from 1.',
  keywords: ['sequences', 'words', 'textbook'],
  format: 'traces',
  extensions: ['.traces', '.txt'],
  // Only brackets tell it from CSV, and only a comma in them from XML.
  content: /^\s*(#.*\s+)*([<⟨〈][>⟩〉](\^\d+)?,?\s+)?[<⟨〈][^<>=!?\r\n,]+,[^<>=\r\n]+[>⟩〉] *(\^ *\d+)?,? *([\r\n]|$)/,
  order: 1,
  outputs: { log: EventLog },
  params: {
    separator: Type.Optional(
      Type.String({
        description: 'A character, or tab, comma, semicolon, pipe or space; none makes each letter an activity.',
      }),
    ),
    encoding,
  },
})
export class TracesImporter {
  async run({ file, ...options }: { file: InputFile } & TraceOptions, context: Context) {
    return { log: await readTraces(file, options, context) };
  }
}
