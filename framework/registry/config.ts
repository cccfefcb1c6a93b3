import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { messageOf } from '../../sdk/plugin/errors.js';
import { didYouMean } from '../../sdk/plugin/suggest.js';
import type { Document } from '../files/document.js';
import { CONFIG_SCHEMA, type ConfigData, type RunSettings } from './config-schema.js';
import { resolveParam } from './params.js';
import type { Entry, Registry } from './registry.js';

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

/** Sets the defaults, and hides what is not allowed. */
export async function applyConfig(registry: Registry, config: Config): Promise<void> {
  const { defaults = {}, allow, deny = [] } = config.data;
  const entries = [...registry.all.values()];
  for (const [id, values] of Object.entries(defaults)) {
    const entry = registry.all.get(id);
    if (entry) registry.replace(await withDefaults(entry, values, config));
    else registry.problems.push(noSuchPlugin(registry, config.placeOf(['defaults', id]), id));
  }
  for (const [index, pattern] of deny.entries()) {
    const place = config.placeOf(['deny', index]);
    const denied = entries.filter((entry) => matches(pattern, entry));
    for (const { id } of denied) registry.deny(id, `${place} denies it`);
    // A misspelt denial lets the plugin through, so it must not pass unnoticed.
    const isTypo = denied.length === 0 && !pattern.includes('*') && didYouMean(pattern, registry.all.keys());
    if (isTypo) registry.problems.push(noSuchPlugin(registry, place, pattern));
  }
  for (const entry of entries) {
    if (!allow || SUPPORTING.includes(entry.kind) || allow.some((pattern) => matches(pattern, entry))) continue;
    // An allowed plugin may need helpers of its own package, but a format must always be listed.
    const isFileStep = entry.kind === 'importer' || entry.kind === 'exporter';
    registry.deny(entry.id, `the list at ${config.placeOf(['allow'])} lacks it`, !isFileStep);
  }
}

function noSuchPlugin(registry: Registry, place: string, id: string): string {
  return `${place}: there is no plugin "${id}".${didYouMean(id, registry.all.keys())}`;
}

function matches(pattern: string, { id, origin }: Entry): boolean {
  const parts = pattern.split('*').map((part) => part.replace(/[^\w]/g, '\\$&'));
  return [id, origin.name].some((name) => new RegExp(`^${parts.join('.*')}$`).test(name));
}

async function withDefaults(entry: Entry, values: Readonly<Record<string, unknown>>, config: Config): Promise<Entry> {
  const properties = { ...entry.params.properties };
  for (const [name, value] of Object.entries(values)) {
    const path = ['defaults', entry.id, name];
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
