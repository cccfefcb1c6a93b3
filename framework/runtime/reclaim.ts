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

let heapAfterCollection = 0;

/** Objects that pass between workers leave garbage in the host, which counts against the budget of the process. */
export function makeRoom(budget: number): void {
  const { rss, heapUsed } = process.memoryUsage();
  // A collection takes as long as the heap is large, so it waits for garbage in proportion.
  const isWorthwhile = heapUsed - heapAfterCollection > Math.max(budget / 64, heapAfterCollection / 8);
  if (rss > budget / 3 && isWorthwhile) collectGarbage();
  else if (heapUsed > heapAfterCollection) return;
  heapAfterCollection = process.memoryUsage().heapUsed;
}

const [SHORTEST_PAUSE_MS, PAUSE_PER_COLLECTION] = [1000, 50];
let [isDue, lastCollectionMs] = [false, 0];

/**
 * For a process that lasts. The logs of finished runs lie outside the heap, so the collector does not see how much it
 * could free. This calls it a little later, and spends at most a fiftieth of the time on that.
 */
export function collectSoon(): void {
  if (isDue) return;
  isDue = true;
  setTimeout(
    () => {
      const start = performance.now();
      collectGarbage();
      [isDue, lastCollectionMs] = [false, performance.now() - start];
    },
    Math.max(SHORTEST_PAUSE_MS, lastCollectionMs * PAUSE_PER_COLLECTION),
  ).unref();
}

/** Closes the files of objects that are gone. Such objects take little memory, so the collector would not hurry. */
export async function reclaimDisk(): Promise<void> {
  if (DiskFile.openCount === 0) return;
  await nextTurn();
  collectGarbage();
  await nextTurn();
  // Something may hold a dropped object for a moment longer, and an idle shell would never collect again.
  if (DiskFile.openCount > 0) collectSoon();
}
