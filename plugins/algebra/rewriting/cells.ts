import { SluiceError } from 'sluice-pm/sdk';

/** A record has its tag, the next record of its bucket, then its fields. */
export const FIELDS = 2;
const MAX_CELLS = 2 ** 28;

/** A hash table of integer records in one array. A record is known by its offset, which is never 0. */
export class Cells {
  cells = new Int32Array(1 << 10);
  private buckets = new Int32Array(1 << 8);
  private used = 1;
  private count = 0;

  /** `widthOf` gives the number of fields for a tag. Each record has `spare` more cells that are no part of its key. */
  constructor(
    private readonly widthOf: (tag: number) => number,
    private readonly spare = 0,
  ) {}

  /** The record with this tag and the fields `source[at…]`. If there is none, it is added or 0 is given. */
  find(tag: number, source: Int32Array, at: number, width: number, adds: boolean): number {
    const { cells, buckets } = this;
    const bucket = hashOf(tag, source, at, width) & (buckets.length - 1);
    for (let record = buckets[bucket]; record !== 0; record = cells[record + 1]) {
      if (cells[record] !== tag) continue;
      let field = 0;
      while (field < width && cells[record + FIELDS + field] === source[at + field]) field++;
      if (field === width) return record;
    }
    return adds ? this.add(tag, source, at, width, bucket) : 0;
  }

  private add(tag: number, source: Int32Array, at: number, width: number, bucket: number): number {
    const record = this.used;
    this.used += FIELDS + width + this.spare;
    if (this.used > this.cells.length) this.cells = grown(this.cells, this.used);
    const { cells, buckets } = this;
    cells[record] = tag;
    cells[record + 1] = buckets[bucket];
    for (let field = 0; field < width; field++) cells[record + FIELDS + field] = source[at + field];
    buckets[bucket] = record;
    if (++this.count > buckets.length) this.rehash();
    return record;
  }

  private rehash(): void {
    const { cells } = this;
    const buckets = new Int32Array(this.buckets.length * 4);
    for (let record = 1; record < this.used; ) {
      const width = this.widthOf(cells[record]);
      const bucket = hashOf(cells[record], cells, record + FIELDS, width) & (buckets.length - 1);
      cells[record + 1] = buckets[bucket];
      buckets[bucket] = record;
      record += FIELDS + width + this.spare;
    }
    this.buckets = buckets;
  }
}

// The last field is added unmixed, so that counting up or down walks through neighbouring buckets.
function hashOf(tag: number, source: Int32Array, at: number, width: number): number {
  let hash = Math.imul(tag + 1, 0x9e3779b1);
  for (let field = 0; field < width - 1; field++) {
    hash = Math.imul(hash ^ source[at + field], 0x85ebca6b);
    hash ^= hash >>> 15;
  }
  return width > 0 ? (hash + source[at + width - 1]) | 0 : hash;
}

export function grown(array: Int32Array, needed: number): Int32Array<ArrayBuffer> {
  if (needed > MAX_CELLS) throw new SluiceError('The terms need more than 1 GB, which is the limit. Lower maxSteps.');
  const larger = new Int32Array(Math.min(MAX_CELLS, Math.max(needed, array.length * 2)));
  larger.set(array);
  return larger;
}
