import { existsSync, lstatSync, mkdirSync, realpathSync, symlinkSync, unlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ROOT } from '../installation.js';
import { storeFolder } from './store.js';

/**
 * Lets code in a folder import `sluice-pm`, by a link to this installation, unless the folder has a copy of its own.
 * It tells whether it made the link.
 */
export function lendSdk(folder: string): boolean {
  const host = realpathSync(fileURLToPath(ROOT));
  const link = join(folder, 'node_modules', 'sluice-pm');
  const isLink = lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink() ?? false;
  const found = folder.startsWith(storeFolder()) ? [link].find(existsSync) : sdkFor(folder);
  // In the store the link is ours, and follows whichever installation runs.
  const isOutdated = isLink && found === link && folder.startsWith(storeFolder()) && realpathSync(link) !== host;
  if (found && !isOutdated) return false;
  try {
    mkdirSync(dirname(link), { recursive: true });
    // Not rmSync, which in some releases of Node follows the link and refuses to remove a folder.
    if (isLink) unlinkSync(link);
    symlinkSync(host, link, 'junction');
    return true;
  } catch {
    // The folder is read-only, or another process was quicker. If the import then fails, that is reported.
    return false;
  }
}

function sdkFor(folder: string): string | undefined {
  const path = join(folder, 'node_modules', 'sluice-pm');
  if (existsSync(path)) return path;
  return dirname(folder) === folder ? undefined : sdkFor(dirname(folder));
}
