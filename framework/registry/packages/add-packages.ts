import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../../../sdk/plugin/errors.js';
import { isWithin } from '../../files/fence.js';
import type { Config } from '../config.js';
import { readJson } from '../installation.js';
import type { PluginSource, Registry } from '../registry.js';
import { lendSdk } from './lend-sdk.js';
import { type Installation, installations } from './store.js';

/** A version or range that a configuration file asks for. */
export interface Pin {
  readonly name: string;
  readonly range: string;
  readonly place: string;
  /** Where the project's own npm would have put the package. */
  readonly local: string;
}

type Candidate = Pick<Installation, 'folder'> & Partial<Installation>;

export function pinsOf(configs: readonly Config[]): Pin[] {
  return configs.flatMap(({ data, folder, placeOf }) =>
    Object.entries(data.packages ?? {}).map(([name, range]) => ({
      ...{ name, range, place: placeOf(['packages', name]) },
      local: join(folder, 'node_modules', name),
    })),
  );
}

/**
 * Adds each package in the version that was installed last, among those that its pins allow. A linked one is first
 * built again if its sources have changed, and gives way to those of them that are `named` as plugin files.
 */
export async function addPackages(
  registry: Registry,
  configs: readonly Config[],
  named: readonly PluginSource[],
): Promise<void> {
  const { problems } = registry;
  const installed = installations((slot) => problems.push(`${slot} is set aside: it is damaged. Delete it.`));
  const pins = pinsOf(configs);
  for (const name of new Set([...installed, ...pins].map((each) => each.name))) {
    const chosen = await choosePackage(name, installed, pins);
    if (typeof chosen === 'string') {
      problems.push(`${name} is set aside: ${chosen}`);
      continue;
    }
    try {
      if (chosen.link) await (await import('./stale-link.js')).refresh(chosen.link);
      const source = (await import('./manifest.js')).readPackage(realpathSync(chosen.folder));
      if (chosen.slot) lendSdk(chosen.link ?? chosen.slot);
      registry.add(chosen.link ? without(source, chosen.link, named) : source);
    } catch (error) {
      const isGone = !existsSync(chosen.folder);
      const reason = isGone ? `${chosen.folder} is gone. Run "sluice plugins uninstall ${name}".` : messageOf(error);
      problems.push(`${name} is set aside: ${reason}`);
    }
  }
}

function without({ origin, data }: PluginSource, folder: string, named: readonly PluginSource[]): PluginSource {
  const own = named.filter(
    (file) => file.origin.base === origin.base || file.origin.files?.some((path) => isWithin(folder, path)),
  );
  const ids = own.flatMap((file) => file.data.plugins.map(({ id }) => id));
  return { origin, data: { ...data, plugins: data.plugins.filter(({ id }) => !ids.includes(id)) } };
}

/** The copy to use, or why there is none. */
export async function choosePackage(
  name: string,
  installed: readonly Installation[],
  allPins: readonly Pin[],
): Promise<Candidate | string> {
  const pins = allPins.filter((pin) => pin.name === name);
  const local = pins.filter((pin) => existsSync(pin.local)).map((pin) => ({ folder: pin.local }));
  const candidates: Candidate[] = [...installed.filter((each) => each.name === name), ...local];
  if (pins.length === 0) return candidates.at(-1) as Candidate;
  const { default: satisfies } = await import('semver/functions/satisfies.js');
  const chosen = candidates.findLast(({ folder }) => pins.every(({ range }) => satisfies(versionIn(folder), range)));
  const wanted = pins.map(({ place, range }) => `${place} asks for ${range}`).join(' and ');
  const found = candidates.map(({ folder }) => versionIn(folder)).join(', ') || 'none';
  return chosen ?? `${wanted}; installed: ${found}. Run "sluice plugins install".`;
}

export function versionIn(folder: string): string {
  try {
    return readJson<{ version?: string }>(join(folder, 'package.json')).version ?? '0.0.0';
  } catch {
    return 'unknown';
  }
}
