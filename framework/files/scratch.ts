import { randomBytes } from 'node:crypto';
import { lstatSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';

const SCRATCH = 'sluice-scratch-';
const TEMPORARY = '.sluice-';
const NOTE = '.folder';

// Machines and containers may share a folder, and a process id means something on its own one only.
const machine = (): string => `${hostname().replace(/\W/g, '_')}-`;

/** A name that tells which process made it, so that another can remove what a killed one left. */
const ownName = (prefix: string): string => `${prefix}${machine()}${process.pid}-${randomBytes(8).toString('hex')}`;

/** A path for a scratch folder. The folder is not made. */
export function scratchPath(): string {
  return join(tmpdir(), ownName(SCRATCH));
}

/** Whether a file lies in a scratch folder, and so is no input or result of a run. */
export function isScratch(path: string): boolean {
  return path.startsWith(join(tmpdir(), SCRATCH));
}

/** A path for something that will be renamed into place within a folder. */
export function temporaryIn(folder: string): string {
  return join(folder, `${ownName(TEMPORARY)}.tmp`);
}

export function removeScratch(path: string): void {
  rmSync(path, { recursive: true, force: true });
}

/** Leaves a note by which the next start finds a temporary file, should this process be killed. The result removes it. */
export function rememberFolder(folder: string): () => void {
  const note = scratchPath() + NOTE;
  attempt(() => writeFileSync(note, folder, { flag: 'wx', mode: 0o600 }));
  return () => attempt(() => removeScratch(note));
}

/** Removes the scratch folders and the temporary files of processes that were killed. */
export function sweepScratch(): void {
  for (const path of orphansIn(tmpdir(), SCRATCH)) {
    if (path.endsWith(NOTE)) attempt(() => lstatSync(path).isFile() && sweepTemporaries(readFileSync(path, 'utf8')));
    attempt(() => removeScratch(path));
  }
}

const swept = new Set<string>();

/** Once for each folder, since a sweep may write thousands of files into one. */
export function sweepTemporaries(folder: string): void {
  if (swept.has(folder)) return;
  swept.add(folder);
  for (const path of orphansIn(folder, TEMPORARY)) attempt(() => removeScratch(path));
}

function orphansIn(folder: string, prefix: string): string[] {
  const start = prefix + machine();
  const isOrphan = (name: string): boolean => {
    const pid = name.startsWith(start) ? Number.parseInt(name.slice(start.length), 10) : 0;
    return pid > 0 && !isAlive(pid);
  };
  return (attempt(() => readdirSync(folder)) ?? []).filter(isOrphan).map((name) => join(folder, name));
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
