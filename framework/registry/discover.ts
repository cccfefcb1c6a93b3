import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError, messageOf, UsageError } from '../../sdk/plugin/errors.js';
import { annotationOf, type PluginClass } from '../../sdk/plugin/metadata.js';
import { declareModules, type RegistryData } from './declaration.js';
import { ROOT, readJson, sluiceVersion } from './installation.js';
import { type PluginSource, Registry } from './registry.js';

/** Where to look for plugins beside the built-in ones. */
export interface DiscoveryOptions {
  /** Plugin files (`.ts`, `.js`), workflow files that declare an id, and annotated classes. */
  readonly plugins?: readonly (string | PluginClass)[];
  /** The folder that relative paths start from. The default is the current one. */
  readonly cwd?: string;
}

/** Gathers all declarations. Whatever is broken is set aside, with its reason in `problems`. */
export async function discover({ plugins = [], cwd = process.cwd() }: DiscoveryOptions): Promise<Registry> {
  const registry = new Registry();
  registry.add({
    origin: { kind: 'built-in', name: 'sluice-pm', version: sluiceVersion(), base: ROOT.href },
    data: readJson<RegistryData>(new URL('registry.json', ROOT)),
  });
  for (const plugin of plugins) {
    if (typeof plugin !== 'string') {
      registry.add(classSource(plugin));
      continue;
    }
    const path = resolve(cwd, plugin);
    if (!existsSync(path)) throw new InputError({ file: plugin }, 'there is no such plugin file.', 'Check its path.');
    try {
      registry.add(await (await import('./plugin-file.js')).loadPluginFile(plugin, path));
    } catch (error) {
      registry.problems.push(`${plugin} is set aside: ${messageOf(error)}`);
    }
  }
  return registry;
}

function classSource(plugin: PluginClass): PluginSource {
  if (!annotationOf(plugin))
    throw new UsageError(`${plugin?.name} is not an annotated class, such as one with @Miner.`);
  const origin = { kind: 'code', name: plugin.name, version: '', base: '' } as const;
  return { origin, data: declareModules([['', { [plugin.name]: plugin }]]) };
}
