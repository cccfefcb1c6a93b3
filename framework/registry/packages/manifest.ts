import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
// The whole of semver takes several times as long to load.
import satisfies from 'semver/functions/satisfies.js';
import { messageOf, SluiceError } from '../../../sdk/plugin/errors.js';
import { REGISTRY_VERSION, type RegistryData } from '../declaration.js';
import { readJson, sluiceVersion } from '../installation.js';
import type { PluginSource } from '../registry.js';

/** The parts of a plugin package's package.json that the host reads. */
export interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly sluice: {
    /** The releases of Sluice that it works with. */
    readonly sdk: string;
    /** The source files that export its annotated classes, for `sluice plugins build`. */
    readonly sources?: readonly string[];
  };
}

export const REGISTRY_FILE = 'registry.json';

/** A release keeps all that earlier ones exported, so it serves a package that asks for any of them. */
const EARLIER_SDKS = ['0.1.0'];

export function readManifest(folder: string): Manifest {
  if (!existsSync(join(folder, 'package.json'))) throw new SluiceError('It has no package.json.');
  const { name, version = '0.0.0', sluice } = readPart<Partial<Manifest>>(folder, 'package.json');
  if (typeof name !== 'string' || typeof sluice?.sdk !== 'string') {
    throw new SluiceError(
      `It is no plugin package: its package.json needs a name and "sluice": { "sdk": "^${sluiceVersion()}" }.`,
    );
  }
  const offered = [...EARLIER_SDKS, sluiceVersion()];
  if (!offered.some((sdk) => satisfies(sdk, sluice.sdk, { includePrerelease: true }))) {
    throw new SluiceError(
      `It needs the SDK ${sluice.sdk}, and this is ${sluiceVersion()}. Install a version that was made for it.`,
    );
  }
  return { name, version, sluice };
}

/** A package's declarations. None of its code is loaded. */
export function readPackage(folder: string): PluginSource {
  const { name, version } = readManifest(folder);
  const rebuild = 'Run "sluice plugins build" in its folder.';
  if (!existsSync(join(folder, REGISTRY_FILE))) throw new SluiceError(`It has no ${REGISTRY_FILE}. ${rebuild}`);
  const data = readPart<RegistryData>(folder, REGISTRY_FILE);
  if (data.version > REGISTRY_VERSION) throw new SluiceError('A later release of Sluice built it. Upgrade Sluice.');
  if (!isRegistry(data)) throw new SluiceError(`Its ${REGISTRY_FILE} is damaged. ${rebuild}`);
  for (const module of new Set(data.plugins.map((plugin) => plugin.module))) {
    if (!existsSync(join(folder, module))) throw new SluiceError(`Its file ${module} is missing. ${rebuild}`);
  }
  return { origin: { kind: 'package', name, version, base: `${pathToFileURL(folder).href}/` }, data };
}

function readPart<T>(folder: string, name: string): T {
  try {
    return readJson<T>(join(folder, name)) ?? ({} as T);
  } catch (cause) {
    throw new SluiceError(`Its ${name} cannot be read: ${messageOf(cause)}`, { cause });
  }
}

function isRegistry({ plugins, types }: RegistryData): boolean {
  const isText = (value: unknown): boolean => typeof value === 'string';
  return (
    Array.isArray(plugins) &&
    plugins.every((plugin) => plugin && [plugin.id, plugin.kind, plugin.summary, plugin.module].every(isText)) &&
    plugins.every(({ inputs, outputs, params }) => inputs && outputs && params?.properties && params.required) &&
    Object.values(types ?? [null]).every((type) => Array.isArray(type?.extends))
  );
}
