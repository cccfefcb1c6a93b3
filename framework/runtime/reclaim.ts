import { setImmediate as nextTurn } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { DiskFile } from '../../sdk/plugin/bulk/disk-file.js';

let collect: (() => void) | undefined;

export function collectGarbage(): void {
  if (!collect) setFlagsFromString('--expose-gc');
  collect ??= runInNewContext('gc') as () => void;
  collect();
}

/** Closes the files of objects that are gone. Such objects take little memory, so the collector would not hurry. */
export async function reclaimDisk(): Promise<void> {
  if (DiskFile.openCount === 0) return;
  await nextTurn();
  collectGarbage();
  await nextTurn();
}
