import type { BulkArray, NumberArray } from '../plugin/bulk/bulk-array.js';
import { Spill } from '../plugin/bulk/spill.js';

const MOST_BYTES = 256 << 20;
const LEAST_BYTES = 4 << 20;

interface Loaded {
  /** Weak, so that a cached page keeps no log, and so no file, alive. */
  readonly holder: WeakRef<unknown[]>;
  readonly index: number;
  readonly space: ArrayBuffer;
}

/** This thread's pages from disk, oldest first. */
const loaded = new Set<Loaded>();
let size = 0;

/** Reads a page into `holder[index]`, where it stays until newer pages push it out. Nobody else may keep it. */
export function loadPage(page: BulkArray, holder: unknown[], index: number): NumberArray {
  const room = Math.max(LEAST_BYTES, Math.min(MOST_BYTES, Spill.current.budget / 32));
  const { byteLength } = page;
  let space: ArrayBuffer | undefined;
  for (const oldest of loaded) {
    if (size + byteLength <= room) break;
    loaded.delete(oldest);
    size -= oldest.space.byteLength;
    const former = oldest.holder.deref();
    if (former) former[oldest.index] = undefined;
    // Reusing its memory spares the garbage collector, which would let the process grow meanwhile.
    if (oldest.space.byteLength === byteLength) space = oldest.space;
  }
  space ??= new ArrayBuffer(byteLength);
  const array = page.read(space);
  holder[index] = array;
  loaded.add({ holder: new WeakRef(holder), index, space });
  size += byteLength;
  return array;
}
