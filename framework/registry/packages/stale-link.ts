import { statSync } from 'node:fs';
import { join } from 'node:path';
import { REGISTRY_FILE, readManifest } from './manifest.js';
import { sourceFilesOf } from './package-files.js';

/** Builds a linked package again if one of its files is newer than its registry. */
export async function refresh(folder: string): Promise<void> {
  const { sources } = readManifest(folder).sluice;
  if (!sources) return;
  const changed = (name: string): number => statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const built = changed(REGISTRY_FILE);
  if (['package.json', ...sourceFilesOf(folder, sources)].some((name) => changed(name) > built))
    await (await import('./build-package.js')).buildPackage(folder);
}
