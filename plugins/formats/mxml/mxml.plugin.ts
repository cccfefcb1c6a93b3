import { type Context, EventLog, Exporter, Importer, type InputFile, type OutputFile, Type } from 'sluice-pm/sdk';
import { type MxmlOptions, readMxml } from './read-mxml.js';
import { writeMxml } from './write-mxml.js';

@Importer({
  id: 'mxml-importer',
  summary: 'Reads an event log from MXML, the format of ProM 5.',
  description:
    'With several processes, each case gets the attribute process. An instance with numSimilarInstances counts as that many cases.',
  references: [
    {
      authors: ['van Dongen, Boudewijn F.', 'van der Aalst, Wil M. P.'],
      title: 'A Meta Model for Process Mining Data',
      year: 2005,
      conference: 'CAiSE 2005 Workshops (EMOI-INTEROP)',
    },
  ],
  examples: ['read example.xes | write log.mxml | read log.mxml'],
  format: 'mxml',
  extensions: ['.mxml'],
  content: /^\s*(<[?!][^<]*>\s*)*<(\w+:)?WorkflowLog[\s>/]/i,
  outputs: { log: EventLog },
  params: {
    process: Type.Optional(Type.String({ description: 'The id of the one process to read. By default all are read.' })),
    timezone: Type.Optional(Type.String({ description: 'The zone of times that name none, such as Europe/Berlin.' })),
    encoding: Type.Optional(Type.String({ description: 'The encoding, if the file does not declare the right one.' })),
  },
})
export class MxmlImporter {
  async run({ file, ...options }: { file: InputFile } & MxmlOptions, context: Context) {
    return { log: await readMxml(file, options, context) };
  }
}

@Exporter({
  id: 'mxml-exporter',
  summary: 'Writes an event log as MXML.',
  examples: ['read example.xes | write log.mxml'],
  format: 'mxml',
  extensions: ['.mxml'],
  inputs: { log: EventLog },
})
export class MxmlExporter {
  run({ log, file }: { log: EventLog; file: OutputFile }, context: Context) {
    writeMxml(log, file, context);
  }
}
