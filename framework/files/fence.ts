// Keeps the steps that a server runs inside its root, and away from whatever Sluice would load as code.
import { lstatSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import type { FileRef } from './file-errors.js';
import { Refusal } from './refusal.js';

/** All its paths are free of links. */
export interface Fence {
  readonly root: string;
  /** Files and folders that stay out of reach even inside the root: plugins, the configuration, the cache. */
  readonly reserved: readonly string[];
  /** The scratch folder of the step that asks, which it may use too. */
  readonly scratch?: string;
}

const PRIVATE_NAME = /^(\..*|node_modules|__pycache__|sluice\.config\..*|package\.json|registry\.json|pyvenv\.cfg)$/i;
const CODE = /\.([mc]?[jt]sx?|node|wasm|py[cwd]?|pth|so|dll|dylib|jar|class|exe|com|bat|cmd|ps1|sh|r)$/i;

export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** Where a path leads, with every link followed. Its end need not exist. A link that leads nowhere gives `undefined`. */
export function realPathOf(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    if (dirname(path) === path || isLink(path)) return undefined;
    const folder = realPathOf(dirname(path));
    return folder && join(folder, basename(path));
  }
}

function isLink(path: string): boolean {
  try {
    return lstatSync(path).isSymbolicLink();
  } catch {
    return false;
  }
}

/** Throws unless the file may be read and written. The refusal does not tell whether it exists. */
export function checkFence({ root, reserved, scratch }: Fence, { name, path }: FileRef): void {
  if (scratch && isWithin(scratch, path)) return;
  // The plain path comes first, since even looking at a network path would connect to its host.
  const real = isWithin(root, path) && !path.includes('\0') ? realPathOf(path) : undefined;
  if (!real || !isWithin(root, real))
    throw new Refusal(`${name} lies outside the server's folder.\nName a file inside it, or upload this one.`);
  // Windows ignores a name's last dots and spaces, and takes what follows a colon for a stream of the file.
  const parts = [path, real]
    .flatMap((each) => relative(root, each).split(sep))
    .map((part) => part.replace(/[. ]+$|:.*/, ''));
  const isReserved = reserved.some((each) => isWithin(each.toLowerCase(), real.toLowerCase()));
  if (isReserved || parts.some((part) => PRIVATE_NAME.test(part) || CODE.test(part)))
    throw new Refusal(`${name} is hidden, or is code or configuration, which no request may touch.\nUse another name.`);
}
