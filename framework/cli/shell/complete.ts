import { readdirSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import type { Vocabulary } from '../../../sdk/plugin/params.js';
import type { Schema } from '../../registry/declaration.js';
import { describePlugin } from '../../registry/describe.js';
import { type Entry, FILE_STEPS, type Registry } from '../../registry/registry.js';
import { allowedValues } from '../../registry/schema-text.js';
import { byTopic, topicOf } from '../../registry/topics.js';
import { missingInputs, typedSteps } from '../../session/fitting-plugins.js';
import { suggestionsFor } from '../../session/suggestions.js';
import { byExtension } from '../../workflow/pick-importer.js';
import type { Slot } from '../../workflow/plan.js';
import { SHELL_COMMANDS } from './shell-commands.js';

type Named = Pick<Slot, 'name' | 'lineage'> & Partial<Pick<Slot, 'source'>>;

/** What completion looks at. */
export interface Surroundings {
  readonly registry: Registry;
  readonly objects: readonly Named[];
  readonly cwd: string;
}

// A word, with its quoted stretches and escapes; or a |.
const TOKEN = /\||(?:'[^']*'?|"[^"]*"?|\\.|[^\s|'"\\])+/g;

/** The candidates for the last word of a line, and that word. An empty candidate parts two groups. */
export function complete(line: string, around: Surroundings): [string[], string] {
  const tokens = [...line.matchAll(TOKEN)];
  const last = tokens.at(-1);
  const word = last && last[0] !== '|' && last.index + last[0].length === line.length ? last[0] : '';
  const steps: string[][] = [[]];
  for (const [token] of word ? tokens.slice(0, -1) : tokens) {
    if (token === '|') steps.push([]);
    else steps[steps.length - 1].push(token);
  }
  const current = steps.pop() as string[];
  const objects = [...around.objects, ...steps.flatMap((step) => outputsOf(around.registry, step))];
  const here = { ...around, objects };
  const inText = wordsInside(current, word, here);
  if (inText) return inText;
  const groups = current.length === 0 ? firstWords(here, steps.length === 0) : [argumentsFor(current, word, here)];
  const matching = groups.map((group) => [...new Set(group)].filter((each) => each.startsWith(word)));
  const candidates = matching
    .filter(({ length }) => length > 0)
    .flatMap((group, index) => (index ? ['', ...group] : group));
  return [candidates.length === 1 && !/[=/]$/.test(candidates[0]) ? [`${candidates[0]} `] : candidates, word];
}

/** Inside a parameter that has `wordsFrom`, the words of the object that the step would take. */
function wordsInside(
  [id, ...args]: string[],
  word: string,
  { registry, objects }: Surroundings,
): [string[], string] | undefined {
  const entry = registry.all.get(id);
  const { properties = {} } = entry?.params ?? {};
  const key = /^([\w-]+)=/.exec(word)?.[1] ?? (/^['"]/.test(word) ? Object.keys(properties)[0] : '');
  const port = Object.hasOwn(properties, key) ? properties[key].wordsFrom : undefined;
  if (!entry || typeof port !== 'string') return undefined;
  const fitting = objects.filter(({ lineage }) => registry.route(lineage, entry.inputs[port]));
  const named = fitting.find(({ name }) => args.some((arg) => arg === `@${name}` || arg === `${port}=@${name}`));
  const { source } = named ?? fitting.at(-1) ?? {};
  const words = (source && 'value' in source && (source.value as Partial<Vocabulary>).words?.()) || [];
  const [start] = /[\p{L}\p{N}_$]*$/u.exec(word) as string[];
  return [words.filter((each) => each.startsWith(start)), start];
}

function firstWords({ registry, objects }: Surroundings, startsLine: boolean): string[][] {
  const lineages = objects.map(({ lineage }) => lineage);
  const steps = typedSteps(registry);
  const fitting = steps.filter((entry) => missingInputs(registry, entry, lineages).length === 0);
  return [
    objects.length > 0 ? FILE_STEPS : ['read'],
    ...byTopic(registry.guide, fitting, topicOf).map(({ items }) => items.map(({ id }) => id)),
    startsLine ? Object.keys(SHELL_COMMANDS) : [],
    [
      ...steps.filter((entry) => !fitting.includes(entry)).map(({ id }) => id),
      ...(objects.length > 0 ? [] : ['write']),
    ],
  ];
}

function argumentsFor([id, ...args]: string[], word: string, around: Surroundings): string[] {
  const { registry, objects, cwd } = around;
  if (Object.hasOwn(SHELL_COMMANDS, id)) {
    const { takes } = SHELL_COMMANDS[id];
    if (takes === 'plugin') return [...FILE_STEPS, ...registry.entries().map((entry) => entry.id)].sort();
    return takes === 'file' ? files(word, cwd) : takes === 'object' ? objects.flatMap(({ name }) => name ?? []) : [];
  }
  const isFileStep = FILE_STEPS.includes(id);
  const entries = entriesFor(registry, [id, ...args]);
  const inputs: Record<string, string> = Object.assign({}, ...entries.map((entry) => entry.inputs));
  const own = isFileStep ? describePlugin(registry, id).params.properties : {};
  const params: Entry['params']['properties'] = Object.assign(
    {},
    own,
    ...entries.map((entry) => entry.params.properties),
  );
  const references = (types: readonly string[]): string[] =>
    objects.flatMap(({ name, lineage }) =>
      name && types.some((type) => registry.route(lineage, type)) ? `@${name}` : [],
    );

  const [, key, value] = /^([\w-]+)=(.*)$/.exec(word) ?? [];
  if (key) {
    const isInput = Object.hasOwn(inputs, key);
    const values = Object.hasOwn(params, key)
      ? (allowedValues(params[key])?.map(String) ?? suggested(key, params[key], value, args, around))
      : [];
    const paths = isInput || key === 'file' ? files(value, cwd) : [];
    return [...(isInput ? references([inputs[key]]) : values), ...paths].map((each) => `${key}=${each}`);
  }
  if (args.at(-1) === 'as') return [];
  if (word.startsWith('@')) return references(id === 'write' ? ['Anything'] : Object.values(inputs));
  if (isFileStep && args.length === 0) return files(word, cwd);
  const given = [...args.map((arg) => arg.split('=')[0]), ...(isFileStep ? ['file'] : [])];
  const keys = [...Object.keys(params), ...Object.keys(inputs)].filter((name) => !given.includes(name));
  return [...keys.map((name) => `${name}=`), 'as'];
}

/** The activities, attributes or values of the newest objects that continue a value, or the last item of a list. */
function suggested(key: string, schema: Schema, typed: string, args: string[], { objects }: Surroundings): string[] {
  const pairs = args.flatMap((arg) => (arg.includes('=') ? [arg.split(/=(.*)/s, 2).map(unquoted)] : []));
  const isNamed = ({ name }: Named): boolean => args.some((arg) => arg.endsWith(`@${name}`));
  const inputs = [...objects.filter(isNamed), ...objects.toReversed()].flatMap(({ source }) =>
    source && 'value' in source ? [source.value] : [],
  );
  const quote = /^['"]/.exec(typed)?.[0];
  const head = schema.type === 'array' ? typed.slice(0, typed.lastIndexOf(',') + 1) : '';
  return suggestionsFor(key, schema, inputs, Object.fromEntries(pairs))
    .filter((value) => !/\p{Cc}/u.test(value) && !(quote && value.includes(quote)))
    .map((value) => (quote ? `${head || quote}${value}${quote}` : head + escaped(value)));
}

function escaped(text: string): string {
  return text.replace(/[\s'"\\|{}#@=[\]]/g, '\\$&');
}

/** The plugins that a step's words may stand for. */
function entriesFor(registry: Registry, [id, file = '']: readonly string[]): Entry[] {
  if (!FILE_STEPS.includes(id)) return registry.steps().filter((entry) => entry.id === id);
  return byExtension(registry.ofKind(id === 'read' ? 'importer' : 'exporter'), unquoted(file));
}

function outputsOf(registry: Registry, words: readonly string[]): Named[] {
  const name = words.at(-2) === 'as' ? words.at(-1) : undefined;
  return Object.values(entriesFor(registry, words)[0]?.outputs ?? {}).map((type) => ({
    name,
    lineage: registry.lineage(type),
  }));
}

function unquoted(word: string): string {
  return word.replace(/\\(.)|['"]/g, '$1');
}

/** The files whose names continue a word, quoted the way that the word is. */
function files(word: string, cwd: string): string[] {
  const [, folder, start] = /^(.*\/|['"]?)(.*)$/s.exec(word) as string[];
  const path = resolve(cwd, unquoted(folder).replace(/^~(?=\/)/, homedir()));
  const quote = /^['"]/.exec(word)?.[0];
  try {
    const names = readdirSync(path).filter(
      (name) => !/\p{Cc}/u.test(name) && (start.startsWith('.') || !name.startsWith('.')),
    );
    return names.sort().map((name) => {
      const isFolder = statSync(resolve(path, name), { throwIfNoEntry: false })?.isDirectory();
      const text = quote ? name : escaped(name);
      return `${folder}${text}${isFolder ? '/' : (quote ?? '')}`;
    });
  } catch {
    return [];
  }
}
