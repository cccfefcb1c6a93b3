import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { COMMAND, execute, folderWith, ROOT } from './command.js';

export const EXAMPLE = readFileSync(join(ROOT, 'docs/examples/example.xes'));

/** A folder with the example log, in which `sluice-pm` can be imported. */
export function projectWith(files = {}) {
  const folder = folderWith({ 'example.xes': EXAMPLE, ...files });
  mkdirSync(join(folder, 'node_modules'), { recursive: true });
  symlinkSync(ROOT, join(folder, 'node_modules/sluice-pm'), 'junction');
  return folder;
}

let bin = '';

/** Runs a script with `sluice` on the PATH. */
export function bash(script, cwd, env = {}) {
  if (!bin) {
    bin = folderWith({ sluice: `#!/bin/sh\nexec '${process.execPath}' '${COMMAND}' "$@"\n` });
    chmodSync(join(bin, 'sluice'), 0o755);
  }
  return execute('bash', ['-eo', 'pipefail', '-c', script], cwd, {
    env: { PATH: `${bin}${delimiter}${process.env.PATH}`, ...env },
  });
}

/** The path of the first of some programs that is installed. */
export function findProgram(...names) {
  for (const name of names.filter(Boolean)) {
    try {
      return execFileSync('sh', ['-c', 'command -v "$0"', name], { encoding: 'utf8' }).trim();
    } catch {
      // Try the next.
    }
  }
  return undefined;
}

/** `describe` for tests that need a program. Without it they are skipped, except in a full run, where they fail. */
export function describeWith(program) {
  return program || process.env.SLUICE_FULL_TESTS ? describe : describe.skip;
}
