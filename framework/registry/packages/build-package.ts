import { cpSync } from 'node:fs';
import { basename, dirname, join, posix, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { SluiceError } from '../../../sdk/plugin/errors.js';
import { writeWhole } from '../../files/draft.js';
import { declareModules, type RegistryData } from '../declaration.js';
import { explainImport } from '../declare-code.js';
import { followSourceMaps } from '../fault-place.js';
import { COMPILE_OPTIONS, explainBuild } from '../plugin-file.js';
import { loadProcessFile } from '../processes/load.js';
import { writeEntryPoint } from './entry-point.js';
import { lendSdk } from './lend-sdk.js';
import { REGISTRY_FILE, readManifest } from './manifest.js';
import { sourceFilesOf } from './package-files.js';

const FOREIGN = /\.(py|ya?ml)$/i;

/** Compiles a package's sources into dist, and writes its registry from their annotations. */
export async function buildPackage(folder: string): Promise<RegistryData> {
  const { sources = [] } = readManifest(folder).sluice;
  if (sources.length === 0) {
    throw new SluiceError('Its package.json must list the files with its plugins, as "sources" under "sluice".');
  }
  const scripts = sources.filter((source) => !FOREIGN.test(source));
  const entries = new Map(scripts.map((source) => [basename(source).replace(/\.\w+$/, ''), source]));
  if (entries.size < scripts.length) throw new SluiceError('Two of its sources have the same name. Rename one.');
  lendSdk(folder);
  copyNeighbours(folder, sources);
  await build({
    ...COMPILE_OPTIONS,
    absWorkingDir: folder,
    entryPoints: Object.fromEntries(entries),
    outdir: 'dist',
    outExtension: { '.js': '.mjs' },
    packages: 'external',
    splitting: true,
    sourcemap: 'linked',
    sourcesContent: false,
  }).catch(explainBuild);
  followSourceMaps();
  const modules: [string, object][] = [];
  for (const name of entries.keys()) {
    const module = `dist/${name}.mjs`;
    modules.push([module, await import(pathToFileURL(join(folder, module)).href).catch(explainImport)]);
  }
  const own = declareModules(modules);
  const registry = await withForeign(own, folder, sources);
  if (registry.plugins.length === 0) throw new SluiceError('Its sources export no annotated class.');
  writeEntryPoint(folder, registry, modules as [string, Record<string, unknown>][], entries);
  await writeWhole(
    { name: REGISTRY_FILE, path: join(folder, REGISTRY_FILE) },
    [`${JSON.stringify(registry, null, 1)}\n`],
    null,
  );
  return registry;
}

/** What lies beside a source lies beside its compiled form too, where `import.meta.url` leads. */
function copyNeighbours(folder: string, sources: readonly string[]): void {
  for (const source of sources) {
    for (const name of sourceFilesOf(folder, [source]).filter((each) => !/\.[mc]?ts$|\.test\.\w+$/.test(each)))
      cpSync(join(folder, name), join(folder, 'dist', relative(dirname(source), name)));
  }
}

/** Adds the plugins that are Python functions or programs. */
async function withForeign(registry: RegistryData, folder: string, sources: readonly string[]): Promise<RegistryData> {
  let { plugins, types } = registry;
  for (const name of sources.filter((source) => FOREIGN.test(source))) {
    const loaded = await loadProcessFile({ name, path: join(folder, name) });
    if (!loaded) throw new SluiceError(`${name} has no "command". A package cannot hold a workflow.`);
    plugins = [
      ...plugins,
      ...loaded.data.plugins.map((plugin) => ({ ...plugin, module: posix.join('dist', plugin.module) })),
    ];
    types = { ...loaded.data.types, ...types };
  }
  return { ...registry, plugins, types };
}
