import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { SluiceError } from '../../../sdk/plugin/errors.js';
import { writeWhole } from '../../files/draft.js';
import { declareModules, type RegistryData } from '../declaration.js';
import { followSourceMaps } from '../fault-place.js';
import { COMPILE_OPTIONS, explainBuild, explainImport } from '../plugin-file.js';
import { lendSdk } from './lend-sdk.js';
import { REGISTRY_FILE, readManifest } from './manifest.js';

/** Compiles a package's sources into dist, and writes its registry from their annotations. */
export async function buildPackage(folder: string): Promise<RegistryData> {
  const { sources = [] } = readManifest(folder).sluice;
  if (sources.length === 0) {
    throw new SluiceError('Its package.json must list the files with its plugins, as "sources" under "sluice".');
  }
  const entries = new Map(sources.map((source) => [basename(source).replace(/\.\w+$/, ''), source]));
  if (entries.size < sources.length) throw new SluiceError('Two of its sources have the same name. Rename one.');
  lendSdk(folder);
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
  const registry = declareModules(modules);
  if (registry.plugins.length === 0) throw new SluiceError('Its sources export no annotated class.');
  await writeWhole(
    { name: REGISTRY_FILE, path: join(folder, REGISTRY_FILE) },
    [`${JSON.stringify(registry, null, 1)}\n`],
    null,
  );
  return registry;
}
