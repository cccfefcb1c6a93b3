import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { SluiceError } from '../../../sdk/plugin/errors.js';
import type { FileRef } from '../../files/file-errors.js';
import { sha256Of } from '../../objects/digest.js';
import { REGISTRY_VERSION, type RegistryData } from '../declaration.js';
import type { Entry, Origin, PluginSource } from '../registry.js';
import { PythonProcess, pythonError } from './python-process.js';

/** The origin of a plugin that is a process. `files` are all that it is made of. */
export function processOrigin({ name, path }: FileRef, files: readonly string[]): Origin {
  const digest = sha256Of(files.flatMap((file) => [basename(file), readFileSync(file)]));
  return { kind: 'file', name, version: '', base: `${pathToFileURL(path).href}#${digest}`, digest, files };
}

/** Tells one version of a plugin's Python file from another. */
export const versionOf = ({ origin, module }: Pick<Entry, 'origin' | 'module'>): string => `${origin.base} ${module}`;

/** Loads a Python file and asks it for its plugins. The process stays, for their first step. */
export async function loadPythonFile(file: FileRef): Promise<PluginSource> {
  const python = PythonProcess.start(file.path);
  try {
    const frame = await python.next();
    if (frame.head.kind === 'error') throw pythonError(frame);
    const { plugins, types, files } = frame.head as unknown as RegistryData & { files: string[] };
    if (plugins.length === 0)
      throw new SluiceError('It has no function with a decorator of sluice_pm, such as @miner.');
    const [origin, module] = [processOrigin(file, files), `./${encodeURIComponent(basename(file.path))}`];
    python.rest(versionOf({ origin, module }));
    return {
      origin,
      data: {
        version: REGISTRY_VERSION,
        types,
        plugins: plugins.map((plugin) => ({ ...plugin, module, language: 'python' })),
      },
    };
  } catch (error) {
    python.child.kill();
    throw error;
  }
}
