import { dirname } from 'node:path';
import {
  Checker,
  type Context,
  EventLog,
  type ExtensionDefinition,
  extensionOf,
  Importer,
  InputError,
  type InputFile,
  Keys,
  logOf,
  oneOf,
  Type,
  Verdict,
} from 'sluice-pm/sdk';
import { isStatistics, type LogExtensions } from './extensions/log-extensions.js';
import { type Mode, refusedBy } from './issues.js';
import { readingParams } from './params.js';
import { readXes } from './read-xes.js';
import { XES_STANDARD } from './standard.js';

interface Reading {
  timezone?: string;
  encoding?: string;
  extensions?: string;
  download: boolean;
}

function read(file: InputFile, { extensions: folder, download, ...options }: Reading, context: Context) {
  const define = async ({ header }: EventLog): Promise<ExtensionDefinition[]> => {
    const own = header.extensions.filter(({ prefix, uri }) => !extensionOf(`${prefix}:`) && !isStatistics(uri));
    // Most logs have none, and need not wait for the catalogue and its container to load.
    if (own.length === 0) return [];
    const log = logOf([]).with({ header: { extensions: own } });
    const folders = [dirname(file.path), ...(folder === undefined ? [] : [folder])];
    const { extensions } = (await context.run('xes-extensions' as string, { log, folders, download }))
      .extensions as LogExtensions;
    const unknown = extensions.filter(({ source }) => source === null).map(({ name }) => name);
    if (unknown.length > 0) {
      context.note(
        `${file.name}: no definition was found for ${unknown.join(', ')}, so those types are not checked. Put the .xesext beside the log, or add download=true.`,
      );
    }
    return [...extensions];
  };
  return readXes(file, { ...options, define, warn: context.warn });
}

@Importer({
  id: 'xes-importer',
  summary: 'Reads an event log from IEEE XES.',
  references: [XES_STANDARD],
  examples: ['read example.xes', 'read example.xes mode=strict'],
  format: 'xes',
  extensions: ['.xes'],
  content: /^\s*(<[?!][^<]*>\s*)*<(\w+:)?log[\s>/]/,
  outputs: { log: EventLog },
  params: {
    mode: oneOf(['lenient', 'conforming', 'strict'], {
      default: 'lenient',
      description: 'Lenient only warns, conforming refuses what breaks the standard, strict refuses all.',
    }),
    ...readingParams,
  },
})
export class XesImporter {
  async run({ file, mode, ...options }: { file: InputFile; mode: Mode } & Reading, context: Context) {
    const { log, issues } = await read(file, options, context);
    issues.enforce(mode, file.name, context);
    if (log.eventCount > 0 && !log.eventAttributes.has(Keys.name)) {
      const keys = log.eventAttributes.keys().slice(0, 20).join(', ');
      context.warn(`${file.name}: no event has ${Keys.name}. Choose the activity with "classify keys=" from: ${keys}`);
    }
    return { log };
  }
}

@Checker({
  id: 'xes-conformance',
  title: 'Check a file against standard XES',
  summary: 'Checks an XES file against the IEEE standard.',
  keywords: ['validate', 'standard', 'IEEE'],
  description: 'The witness lists the issues with their lines, up to 1,000 of each class.',
  references: [XES_STANDARD],
  examples: ['xes-conformance example.xes', 'xes-conformance example.xes mode=conforming'],
  inputs: {},
  params: {
    path: Type.String({ description: 'The XES file, plain or gzipped.' }),
    mode: oneOf(['conforming', 'strict'], { default: 'strict', description: 'The class of rules to hold it to.' }),
    ...readingParams,
  },
})
export class XesConformance {
  async run({ path, mode, ...options }: { path: string; mode: Mode } & Reading, context: Context) {
    const file = await context.open(path);
    if (!file) throw new InputError({ file: path }, 'there is no such file.', 'Check the path.');
    const { first, count } = (await read(file, options, context)).issues.of(...refusedBy(mode));
    const claim = `${mode === 'strict' ? 'strictly ' : ''}conforming XES`;
    if (count === 0) return { verdict: Verdict.holds(`${path} is ${claim}.`) };
    return {
      verdict: Verdict.violated(`${path} is not ${claim}: it has ${count} ${count === 1 ? 'issue' : 'issues'}.`, first),
    };
  }
}
