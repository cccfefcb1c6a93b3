import { type StoredTexts, scanTimestamp } from 'sluice-pm/experimental';
import type { Timestamp, TimeZone } from 'sluice-pm/sdk';

const scanned: Timestamp = { time: Number.NaN, offset: 0, nanos: 0, zoned: true };

/** The moments of one block of a column's values. A time that is never set is NaN. */
export class Stamps {
  readonly times: Float64Array;
  readonly offsets: Float64Array;
  readonly nanos: Float64Array;
  hasOffsets = false;
  hasNanos = false;

  constructor(size: number) {
    this.times = new Float64Array(size).fill(Number.NaN);
    this.offsets = new Float64Array(size);
    this.nanos = new Float64Array(size);
  }

  set(at: number, { time, offset, nanos }: Pick<Timestamp, 'time' | 'offset' | 'nanos'>): void {
    this.times[at] = time;
    if (offset) {
      this.offsets[at] = offset;
      this.hasOffsets = true;
    }
    if (nanos) {
      this.nanos[at] = nanos;
      this.hasNanos = true;
    }
  }

  /** Takes ISO times straight from their bytes, and gives the place of the first text that is none. */
  scan({ bytes, starts, size }: StoredTexts, from: number, zone: TimeZone): number {
    let at = from;
    while (at < size && scanTimestamp(bytes, starts[at], starts[at + 1], scanned, zone)) this.set(at++, scanned);
    return at;
  }
}
