import { existsSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { InputError, messageOf, UsageError } from '../../sdk/plugin/errors.js';
import { annotationOf, type PluginClass } from '../../sdk/plugin/metadata.js';
import { applyConfig, checkRequired, loadConfigs, runSettings } from '../registry/config.js';
import type { RunSettings } from '../registry/config-schema.js';
import { declareModules, type RegistryData } from '../registry/declaration.js';
import { ROOT, readJson, sluiceVersion } from '../registry/installation.js';
import { addPackages } from '../registry/packages/add-packages.js';
import { type PluginSource, Registry } from '../registry/registry.js';

/** Where to look for plugins beside the built-in ones. */
export interface DiscoveryOptions {
  /** Plugin files (`.ts`, `.js`), workflow files that declare an id, folders of built packages, and annotated classes. */
  readonly plugins?: readonly (string | PluginClass)[];
  /** The folder that relative paths start from. The default is the current one. */
  readonly cwd?: string;
  /** Set it to `false` to leave out the configuration files and the installed packages. */
  readonly configured?: boolean;
  /** @internal Declares a plugin file, in place of `loadPluginPath`. */
  loadPlugin?(file: { readonly name: string; readonly path: string }): Promise<PluginSource>;
}

/** Gathers all declarations. Whatever is broken is set aside, with its reason in the registry's `problems`. */
export async function discover(options: DiscoveryOptions): Promise<{ registry: Registry; settings: RunSettings }> {
  const { plugins = [], configured = true } = options;
  const cwd = resolve(options.cwd ?? '');
  const registry = new Registry();
  registry.add({
    origin: { kind: 'built-in', name: 'sluice-pm', version: sluiceVersion(), base: ROOT.href },
    data: readJson<RegistryData>(new URL('registry.json', ROOT)),
  });
  const configs = configured ? await loadConfigs(cwd) : [];

  const files = new Map<string, string>();
  for (const { data, folder } of configs) {
    for (const name of data.plugins ?? []) files.set(resolve(folder, name), relative(cwd, resolve(folder, name)));
  }
  for (const name of plugins.filter((plugin) => typeof plugin === 'string')) {
    const path = resolve(cwd, name);
    if (!existsSync(path)) throw new InputError({ file: name }, 'there is no such plugin file.', 'Check its path.');
    files.set(path, name);
  }
  const sources: PluginSource[] = [];
  for (const [path, name] of files) {
    try {
      const load = options.loadPlugin ?? (await import('./plugin-path.js')).loadPluginPath;
      sources.push(await load({ name, path }));
    } catch (error) {
      registry.problems.push(`${name} is set aside: ${messageOf(error)}`);
    }
  }
  if (configured) await addPackages(registry, configs, sources);
  for (const source of sources) registry.add(source);
  for (const plugin of plugins) if (typeof plugin !== 'string') registry.add(classSource(plugin));
  for (const config of configs) checkRequired(registry, config);
  for (const config of configs) await applyConfig(registry, config);
  return { registry, settings: runSettings(configs) };
}

function classSource(plugin: PluginClass): PluginSource {
  if (!annotationOf(plugin)) {
    throw new UsageError(`${plugin?.name} is not an annotated class, such as one with @Miner.`);
  }
  const origin = { kind: 'code', name: plugin.name, version: '', base: '' } as const;
  return { origin, data: declareModules([['', { [plugin.name]: plugin }]]) };
}
