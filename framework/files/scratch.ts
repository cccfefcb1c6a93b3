import { randomBytes } from 'node:crypto';
import { readdirSync, rmSync } from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';

// Machines and containers may share a temporary folder, and a process id means something on its own one only.
const prefix = (): string => `sluice-scratch-${hostname().replace(/\W/g, '_')}-`;

/** A path for a scratch folder that names its process. The folder is not made. */
export function scratchPath(): string {
  return join(tmpdir(), `${prefix()}${process.pid}-${randomBytes(8).toString('hex')}`);
}

export function removeScratch(path: string): void {
  rmSync(path, { recursive: true, force: true });
}

/** Removes the scratch folders of processes that were killed. */
export function sweepScratch(): void {
  const start = prefix();
  for (const name of attempt(() => readdirSync(tmpdir())) ?? []) {
    const pid = name.startsWith(start) ? Number.parseInt(name.slice(start.length), 10) : 0;
    if (pid > 0 && !isAlive(pid)) attempt(() => removeScratch(join(tmpdir(), name)));
  }
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

// Another user's leftovers are not ours to remove, and no reason to fail.
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
