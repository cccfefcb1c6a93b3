import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

// The build puts all of the host's modules straight into dist, so these hold from any of them.
export const DIST: URL = new URL('./', import.meta.url);
export const ROOT: URL = new URL('../', DIST);

export function readJson<T>(file: string | URL): T {
  return JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, ''));
}

export function sluiceVersion(): string {
  return readJson<{ version: string }>(new URL('package.json', ROOT)).version;
}

/** The URL of the host's own copy of one of its public modules, such as `sluice-pm/sdk`. */
export function ownModule(specifier: string): string {
  const path = specifier.replace(/^sluice-pm\/?/, '') || 'index';
  return new URL(path.startsWith('plugins/') ? `${path}/index.js` : `${path}.js`, DIST).href;
}

/** The path of a small event log that comes with Sluice. */
export const EXAMPLE_LOG: string = fileURLToPath(new URL('docs/examples/example.xes', ROOT));

/** The paths of the files that plugins' examples may read, by name. */
export function exampleFiles(): Map<string, string> {
  const folder = new URL('docs/examples/', ROOT);
  const names = readdirSync(folder).filter((name) => name.startsWith('example.'));
  return new Map(names.sort().map((name) => [name, fileURLToPath(new URL(name, folder))]));
}
