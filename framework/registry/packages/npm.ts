// Runs npm so that no script of a package runs, and the user's own settings for npm change nothing.
import { execFile } from 'node:child_process';
import { cpSync, existsSync, realpathSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { SluiceError } from '../../../sdk/plugin/errors.js';
import { removeScratch, scratchPath } from '../../files/scratch.js';
import { readJson } from '../installation.js';

const FLAGS = [
  // The SDK is a peer that the host supplies, so npm must not fetch it.
  ...['--legacy-peer-deps', '--ignore-scripts', '--install-links', '--omit=dev', '--no-audit', '--no-fund'],
  ...['--save', '--save-prod', '--global=false', '--location=project', '--dry-run=false', '--package-lock-only=false'],
  ...['--color=false', '--loglevel=error', '--json=false'],
];

/** Installs a name, or the absolute path of a tarball or a folder, into `prefix`. */
export async function npmInstall(prefix: string, spec: string): Promise<void> {
  const stage = scratchPath();
  try {
    await npm(['install', '--prefix', prefix, ...FLAGS, '--', withoutScripts(spec, stage, new Map())]);
  } finally {
    removeScratch(stage);
  }
}

/** npm 10 runs a folder's `prepare` in spite of --ignore-scripts, so it gets a copy that has no scripts. */
function withoutScripts(spec: string, stage: string, copies: Map<string, string>): string {
  if (!existsSync(join(spec, 'package.json'))) return spec;
  const folder = realpathSync(spec);
  const known = copies.get(folder);
  if (known) return known;
  const copy = join(stage, String(copies.size));
  copies.set(folder, copy);
  type Manifest = {
    dependencies?: Record<string, string>;
    bundleDependencies?: unknown;
    bundledDependencies?: unknown;
  };
  const manifest = readJson<Manifest>(join(folder, 'package.json'));
  const skipped =
    manifest.bundleDependencies || manifest.bundledDependencies ? ['.git', 'sluice-pm'] : ['.git', 'node_modules'];
  cpSync(folder, copy, { recursive: true, filter: (path) => path === folder || !skipped.includes(basename(path)) });
  const dependencies = Object.entries(manifest.dependencies ?? {}).map(([name, range]) => {
    const path = /^(?:file:|(?=\.{0,2}\/))(.+)/.exec(range)?.[1];
    return [name, path ? `file:${withoutScripts(resolve(folder, path), stage, copies)}` : range];
  });
  const cleaned = { ...manifest, scripts: undefined, dependencies: Object.fromEntries(dependencies) };
  writeFileSync(join(copy, 'package.json'), JSON.stringify(cleaned, null, 2));
  return copy;
}

async function npm(args: readonly string[]): Promise<void> {
  // On Windows npm is a batch file, and a shell would interpret the user's text.
  const script = join(dirname(process.execPath), 'node_modules/npm/bin/npm-cli.js');
  const [program, ...rest] = process.platform === 'win32' ? [process.execPath, script, ...args] : ['npm', ...args];
  await promisify(execFile)(program, rest).catch(({ code, stderr = '' }: { code: unknown; stderr?: string }) => {
    if (code === 'ENOENT') throw new SluiceError('npm is needed to install packages, and is not on the PATH.');
    const lines = stderr
      .split('\n')
      .filter((line) => /^npm (error|ERR!) \S/.test(line) && !line.includes('complete log'));
    throw new SluiceError(`npm failed.\n${lines.slice(0, 6).join('\n')}`);
  });
}
