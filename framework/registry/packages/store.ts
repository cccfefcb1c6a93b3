import { existsSync, readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { readJson } from '../installation.js';

/** The customary home of an account that has none. */
export const NO_HOME = '/nonexistent';
export const RECEIPT_FILE = 'installed.json';
export const RECEIPT_VERSION = 1;

/** What is kept of an installation, in a folder of its own. */
export interface Receipt {
  readonly version: number;
  readonly name: string;
  /** When it was installed, in milliseconds since 1970. */
  readonly installed: number;
  /** The user's own folder, if the package is linked. */
  readonly link?: string;
}

/** An installed or linked package. */
export interface Installation extends Receipt {
  /** Its folder in the store, which also has its dependencies. */
  readonly slot: string;
  /** The folder of its package.json. */
  readonly folder: string;
}

/** The folder for the user's packages and the shell's history. */
export function sluiceHome(): string {
  return resolve(process.env.SLUICE_HOME || join(homeFolder(), '.sluice'));
}

/** A user id without an account has no home. A shared folder such as /tmp will not do: anyone could put plugins there. */
function homeFolder(): string {
  try {
    return homedir();
  } catch {
    return NO_HOME;
  }
}

export function storeFolder(): string {
  return join(sluiceHome(), 'packages');
}

export function slotFor(name: string, version: string): string {
  return join(storeFolder(), `${name}@${version}`.replace(/[^\w@.-]/g, '+').replace(/^\./, '+'));
}

/** Oldest first. A folder whose receipt cannot be used goes to `onDamaged`. */
export function installations(onDamaged: (slot: string) => void = () => {}): Installation[] {
  const names = existsSync(storeFolder()) ? readdirSync(storeFolder()).sort() : [];
  const slots = names.filter((name) => !name.startsWith('.')).map((name) => join(storeFolder(), name));
  const found = slots.flatMap((slot) => {
    try {
      const receipt = readJson<Receipt>(join(slot, RECEIPT_FILE));
      const folder = receipt.link ?? join(slot, 'node_modules', receipt.name);
      if (receipt.version <= RECEIPT_VERSION) return [{ ...receipt, slot, folder }];
    } catch {
      // Reported below, like a receipt from a later release.
    }
    onDamaged(slot);
    return [];
  });
  return found.sort((a, b) => a.installed - b.installed);
}
