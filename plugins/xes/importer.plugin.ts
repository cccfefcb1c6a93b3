import { type Context, EventLog, Importer, type InputFile, oneOf, Type } from 'sluice-pm/sdk';
import type { Mode } from './issues.js';
import { readXes } from './read-xes.js';

@Importer({
  id: 'xes-importer',
  summary: 'Reads an event log from IEEE XES.',
  examples: ['read example.xes', 'read example.xes mode=strict'],
  format: 'xes',
  extensions: ['.xes'],
  content: /^\s*(<[?!][^<]*>\s*)*<(\w+:)?log[\s>/]/,
  outputs: { log: EventLog },
  params: {
    mode: oneOf(['lenient', 'conforming', 'strict'], {
      default: 'lenient',
      description: 'Lenient warns of every issue, conforming refuses what breaks the standard, strict refuses all.',
    }),
    timezone: Type.Optional(Type.String({ description: 'The zone of times that name none, such as Europe/Berlin.' })),
    encoding: Type.Optional(Type.String({ description: 'The encoding, if the file does not declare the right one.' })),
  },
})
export class XesImporter {
  async run(
    { file, mode, ...options }: { file: InputFile; mode: Mode; timezone?: string; encoding?: string },
    context: Context,
  ) {
    const { log, issues } = await readXes(file, options);
    issues.enforce(mode, file.name, context.warn);
    return { log };
  }
}
