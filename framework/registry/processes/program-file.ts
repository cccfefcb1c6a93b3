// A YAML file that makes a plugin of any program.
import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { didYouMean } from '../../../sdk/plugin/suggest.js';
import { readDocument } from '../../files/document.js';
import type { FileRef } from '../../files/file-errors.js';
import { type Declaration, PLUGIN_ID, REGISTRY_VERSION } from '../declaration.js';
import type { PluginSource } from '../registry.js';
import { type Variables, variablesOf } from '../variables.js';
import { processOrigin } from './python-file.js';

type Ports = Readonly<Record<string, { readonly type: string; readonly as: string }>>;

interface ProgramData extends Pick<Declaration, 'id' | 'summary' | 'description' | 'examples' | 'keywords'> {
  readonly kind?: Declaration['kind'];
  readonly variables?: Variables;
  readonly inputs?: Ports;
  readonly outputs: Ports;
  readonly command: readonly (string | number)[];
  readonly files?: readonly string[];
}

const text = (description: string): object => ({ type: 'string', description });
const texts = (description: string): object => ({ type: 'array', items: { type: 'string' }, description });
const NAME = {
  title: 'a name: a letter from A to Z, then such letters, digits, - and _',
  pattern: '^[A-Za-z_][\\w-]*$',
};
const PORTS = {
  type: 'object',
  propertyNames: NAME,
  additionalProperties: {
    type: 'object',
    properties: { type: text('A type id, such as EventLog.'), as: text('The format of its file, such as xes.') },
    required: ['type', 'as'],
    additionalProperties: false,
  },
};

export const PROGRAM_SCHEMA = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'Sluice program plugin',
  type: 'object',
  properties: {
    $schema: { type: 'string' },
    version: { const: 1, description: 'The version of this format.' },
    id: { type: 'string', title: 'lower-case words joined by hyphens', pattern: PLUGIN_ID.source },
    kind: { enum: ['transformer', 'miner', 'replayer', 'checker', 'analyser'] },
    summary: text('One sentence on what it does.'),
    description: text('More about it.'),
    keywords: texts('Other words that people would search for.'),
    examples: texts('Chains that show it in use.'),
    variables: {
      type: 'object',
      description: 'Its parameters. Each is a default, or a JSON Schema.',
      propertyNames: NAME,
    },
    inputs: PORTS,
    outputs: { ...PORTS, minProperties: 1 },
    command: {
      type: 'array',
      minItems: 1,
      items: { type: ['string', 'number'] },
      description: 'The program and its arguments, a word each.',
    },
    files: texts('The files and folders that the program is made of, beside those that the command names.'),
  },
  required: ['version', 'id', 'summary', 'outputs', 'command'],
  additionalProperties: false,
};

export const PLACEHOLDER = /\$\{([^{}]*)\}/g;

export const isProgram = (source: string): boolean =>
  /^command\s*:|"command"\s*:/m.test(source) && !/^steps\s*:|"steps"\s*:/m.test(source);

export function loadProgramFile(file: FileRef, source: string): PluginSource {
  const document = readDocument<ProgramData>(file.name, source, PROGRAM_SCHEMA);
  const {
    id,
    kind = 'transformer',
    summary,
    description,
    keywords,
    examples,
    inputs = {},
    outputs,
    files = [],
  } = document.data;
  const command = document.data.command.map(String);
  const params = variablesOf(document);
  const known = [inputs, outputs, params.properties].flatMap((names) => Object.keys(names));
  const twice = known.find((name, index) => known.indexOf(name) < index);
  if (twice)
    throw document.errorAt(['outputs', twice], `"${twice}" stands for two things. Give this one another name.`);
  const used = command.flatMap((word, index) => [...word.matchAll(PLACEHOLDER)].map(([, name]) => ({ name, index })));
  for (const { name, index } of used) {
    if (index === 0) throw document.errorAt(['command', 0], 'the program itself cannot be a variable.');
    if (!known.includes(name))
      throw document.errorAt(['command', index], `there is no port or variable "${name}".${didYouMean(name, known)}`);
  }
  for (const [side, ports] of Object.entries({ input: inputs, output: outputs })) {
    const [, second] = Object.keys(ports).filter((port) => !used.some(({ name }) => name === port));
    if (second)
      throw document.errorAt(
        ['command'],
        `only one ${side} can be the standard ${side}. Put \${${second}} in the command.`,
      );
  }
  const [asCsv] = Object.entries(outputs).find(([, { type, as }]) => type === 'Table' && as === 'csv') ?? [];
  if (asCsv)
    throw document.errorAt(['outputs', asCsv], 'CSV is read as a log. Give a Table as json: an array of records.');

  const folder = dirname(file.path);
  const missing = files.findIndex((name) => filesAt(resolve(folder, name)).length === 0);
  if (missing >= 0) throw document.errorAt(['files', missing], `there is no file ${files[missing]}.`);
  const named = command
    .map((word) => resolve(folder, word))
    .filter((path) => statOf(path)?.isFile() && path.startsWith(folder));
  const typesOf = (ports: Ports) => Object.fromEntries(Object.entries(ports).map(([port, { type }]) => [port, type]));
  const declaration: Declaration = {
    ...{
      id,
      kind,
      summary,
      description,
      keywords,
      examples,
      inputs: typesOf(inputs),
      outputs: typesOf(outputs),
      params,
    },
    ...{ module: `./${encodeURIComponent(basename(file.path))}`, export: '', language: 'program' },
    program: {
      command,
      formats: Object.fromEntries(Object.entries({ ...inputs, ...outputs }).map(([port, { as }]) => [port, as])),
    },
  };
  const origin = processOrigin(file, [file.path, ...named, ...files.flatMap((name) => filesAt(resolve(folder, name)))]);
  return { origin, data: { version: REGISTRY_VERSION, plugins: [declaration], types: {} } };
}

/** A word of a command may be no path at all. */
function statOf(path: string): ReturnType<typeof statSync> {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function filesAt(path: string): string[] {
  const stats = statOf(path);
  if (!stats?.isDirectory()) return stats ? [path] : [];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesAt(join(path, name)));
}
