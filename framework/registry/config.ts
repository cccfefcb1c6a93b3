import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { messageOf } from '../../sdk/plugin/errors.js';
import { didYouMean } from '../../sdk/plugin/suggest.js';
import type { Document } from '../files/document.js';
import { CONFIG_SCHEMA, type ConfigData, type RunSettings } from './config-schema.js';
import { resolveParam } from './params.js';
import { type Entry, FILE_STEPS, type Registry } from './registry.js';

/** A configuration file that has been read. */
export interface Config extends Document<ConfigData> {
  readonly name: string;
  readonly folder: string;
}

const NAMES = ['sluice.config.yaml', 'sluice.config.yml', 'sluice.config.json'];
/** What the host picks by itself. An allow list that had to name them all would switch auditing off by an oversight. */
const SUPPORTING = ['view', 'converter', 'service', 'hook'];

/** The file that SLUICE_CONFIG names, then the nearest one in or above the working folder. */
export async function loadConfigs(cwd: string): Promise<Config[]> {
  const shared = process.env.SLUICE_CONFIG ? resolve(cwd, process.env.SLUICE_CONFIG) : undefined;
  const configs: Config[] = [];
  for (const path of new Set([shared, nearestConfig(cwd)].filter((each) => each !== undefined))) {
    const { readDocument } = await import('../files/document.js');
    const { readText } = await import('../files/input-file.js');
    const name = path === shared ? path : relative(cwd, path);
    const document = readDocument<ConfigData>(name, await readText({ name, path }), CONFIG_SCHEMA);
    configs.push({ ...document, name, folder: dirname(path) });
  }
  return configs;
}

function nearestConfig(folder: string): string | undefined {
  const found = NAMES.map((name) => join(folder, name)).find((path) => existsSync(path));
  return found ?? (dirname(folder) === folder ? undefined : nearestConfig(dirname(folder)));
}

export function runSettings(configs: readonly Config[]): RunSettings {
  const settings = configs.map(({ data: { run = {} }, folder }) =>
    run.cache === undefined ? run : { ...run, cache: resolve(folder, run.cache) },
  );
  return Object.assign({}, ...settings);
}

/** Throws unless all that a configuration requires is there. Call it for each one, before any is applied. */
export function checkRequired(registry: Registry, { data, placeOf, errorAt }: Config): void {
  for (const [index, name] of (data.require ?? []).entries()) {
    const entries = [...registry.all.values()].filter(({ id, origin }) => id === name || origin.name === name);
    const fault = registry.problems.find(
      (text) => text.includes(`${name} is set aside`) || text.startsWith(`"${name}" of`),
    );
    if (entries.length === 0 || fault)
      throw errorAt(
        ['require', index],
        `nothing runs without "${name}", and ${fault ?? 'it is missing.\nInstall it.'}`,
      );
    for (const { id } of entries) registry.required.set(id, placeOf(['require', index]));
  }
}

/** Sets the defaults, and hides what is not allowed. */
export async function applyConfig(registry: Registry, config: Config): Promise<void> {
  const { defaults = {}, allow, deny = [] } = config.data;
  const entries = [...registry.all.values()];
  for (const id of FILE_STEPS) await applyFileDefaults(registry, id, config);
  for (const [id, values] of Object.entries(defaults)) {
    if (FILE_STEPS.includes(id)) continue;
    const entry = registry.all.get(id);
    if (entry) registry.replace(await withDefaults(entry, values, config));
    else registry.problems.push(noSuchPlugin(registry, config.placeOf(['defaults', id]), id));
  }
  for (const [index, pattern] of deny.entries()) {
    const place = config.placeOf(['deny', index]);
    const denied = entries.filter((entry) => matches(pattern, entry));
    for (const { id } of denied) {
      const requirer = registry.required.get(id);
      if (requirer) registry.problems.push(`${place} cannot deny "${id}", since ${requirer} requires it.`);
      else registry.deny(id, `${place} denies it`);
    }
    // A misspelt denial lets the plugin through, so it must not pass unnoticed.
    const isTypo = denied.length === 0 && !pattern.includes('*') && didYouMean(pattern, registry.all.keys());
    if (isTypo) registry.problems.push(noSuchPlugin(registry, place, pattern));
  }
  for (const entry of entries) {
    if (
      !allow ||
      registry.required.has(entry.id) ||
      SUPPORTING.includes(entry.kind) ||
      allow.some((pattern) => matches(pattern, entry))
    )
      continue;
    // An allowed plugin may need helpers of its own package, but a format must always be listed.
    const isFileStep = entry.kind === 'importer' || entry.kind === 'exporter';
    registry.deny(entry.id, `the list at ${config.placeOf(['allow'])} lacks it`, !isFileStep);
  }
}

/** A default for `read` or `write` goes to every importer or exporter that has such a parameter. */
async function applyFileDefaults(registry: Registry, id: string, config: Config): Promise<void> {
  for (const [name, value] of Object.entries(config.data.defaults?.[id] ?? {})) {
    const entries = [...registry.all.values()].filter(({ kind, schemes }) =>
      id === 'read' ? kind === 'importer' || schemes : kind === 'exporter',
    );
    const takers = entries.filter(({ params }) => Object.hasOwn(params.properties, name));
    if (takers.length === 0) {
      const known = entries.flatMap(({ params }) => Object.keys(params.properties));
      registry.problems.push(
        `${config.placeOf(['defaults', id, name])}: ${id} has no parameter "${name}".${didYouMean(name, known)}`,
      );
    }
    for (const entry of takers) registry.replace(await withDefaults(entry, { [name]: value }, config, id));
  }
}

function noSuchPlugin(registry: Registry, place: string, id: string): string {
  return `${place}: there is no plugin "${id}".${didYouMean(id, registry.all.keys())}`;
}

function matches(pattern: string, { id, origin }: Entry): boolean {
  const parts = pattern.split('*').map((part) => part.replace(/[^\w]/g, '\\$&'));
  return [id, origin.name].some((name) => new RegExp(`^${parts.join('.*')}$`).test(name));
}

async function withDefaults(
  entry: Entry,
  values: Readonly<Record<string, unknown>>,
  config: Config,
  key = entry.id,
): Promise<Entry> {
  const properties = { ...entry.params.properties };
  for (const [name, value] of Object.entries(values)) {
    const path = ['defaults', key, name];
    if (!Object.hasOwn(properties, name)) {
      throw config.errorAt(path, `${entry.id} has no parameter "${name}".${didYouMean(name, Object.keys(properties))}`);
    }
    const given = typeof value === 'string' ? { text: value } : { value };
    const checked = await resolveParam(name, properties[name], given).catch((error: unknown) => {
      throw config.errorAt(path, messageOf(error));
    });
    properties[name] = { ...properties[name], default: checked };
  }
  const required = entry.params.required.filter((name) => !Object.hasOwn(values, name));
  return { ...entry, params: { ...entry.params, properties, required } };
}
