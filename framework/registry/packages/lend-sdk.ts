import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  symlinkSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { DIST, ownModule, ROOT } from '../installation.js';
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
  const lender = isLink ? undefined : lenderOf(link);
  if (found && !isOutdated && (lender ?? host) === host) return false;
  try {
    mkdirSync(dirname(link), { recursive: true });
    // Not rmSync, which in some releases of Node follows the link and refuses to remove a folder.
    if (isLink) unlinkSync(link);
    if (lender !== undefined || !canLink(host, link)) writeStandIn(host, link);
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

const LENDER_FILE = 'lender.txt';

function canLink(host: string, link: string): boolean {
  try {
    symlinkSync(host, link, 'junction');
  } catch {
    // Network drives and FAT have no links. If another process has made one meanwhile, that serves.
  }
  return existsSync(join(link, 'package.json'));
}

/** In place of a link: a package whose modules pass on the host's. */
function writeStandIn(host: string, folder: string): void {
  const families = readdirSync(new URL('plugins', DIST)).filter((name) =>
    existsSync(new URL(`plugins/${name}/index.js`, DIST)),
  );
  const paths = ['', '/sdk', '/experimental', '/testing', ...families.map((name) => `/plugins/${name}`)];
  mkdirSync(folder, { recursive: true });
  for (const [index, path] of paths.entries())
    writeFileSync(join(folder, `${index}.js`), `export * from ${JSON.stringify(ownModule(`sluice-pm${path}`))};\n`);
  const exports = Object.fromEntries(paths.map((path, index) => [`.${path}`, `./${index}.js`]));
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ name: 'sluice-pm', type: 'module', exports }));
  writeFileSync(join(folder, LENDER_FILE), host);
}

/** The installation that a stand-in leads to. */
function lenderOf(folder: string): string | undefined {
  return existsSync(join(folder, LENDER_FILE)) ? readFileSync(join(folder, LENDER_FILE), 'utf8') : undefined;
}
