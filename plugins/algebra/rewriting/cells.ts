import { SluiceError } from 'sluice-pm/sdk';

/** A record has its tag, the next record of its bucket, a cell for its owner, then its fields. */
export const [OWN, FIELDS] = [2, 3];
const UNHASHED = -1;
const MAX_CELLS = 2 ** 28;

/** A hash table of integer records in one array. A record is known by its offset, which is never 0. */
export class Cells {
  cells = new Int32Array(1 << 10);
  private buckets = new Int32Array(1 << 8);
  private used = 1;
  private count = 0;

  /** `widthOf` gives the number of fields for a tag. */
  constructor(private readonly widthOf: (tag: number) => number) {}

  /** The record with this tag and the fields `source[at…]`. If there is none, it is added or 0 is given. */
  find(tag: number, source: Int32Array, at: number, width: number, adds: boolean): number {
    const { cells, buckets } = this;
    const bucket = hashOf(tag, source, at, width) & (buckets.length - 1);
    for (let record = buckets[bucket]; record !== 0; record = cells[record + 1]) {
      if (this.holds(record, tag, source, at, width)) return record;
    }
    if (!adds) return 0;
    const record = this.append(tag, source, at, width, buckets[bucket]);
    buckets[bucket] = record;
    if (++this.count > buckets.length) this.rehash();
    return record;
  }

  /**
   * Finds or adds a record that has the record `part` among its fields. The first such record is kept in that part's
   * own cell instead of a bucket, so a growing list touches only memory that is in the processor's cache already.
   */
  findAbove(part: number, tag: number, source: Int32Array, at: number, width: number): number {
    const first = this.cells[part + OWN];
    if (first !== 0) return this.holds(first, tag, source, at, width) ? first : this.find(tag, source, at, width, true);
    const record = this.append(tag, source, at, width, UNHASHED);
    this.cells[part + OWN] = record;
    return record;
  }

  private holds(record: number, tag: number, source: Int32Array, at: number, width: number): boolean {
    const { cells } = this;
    if (cells[record] !== tag) return false;
    for (let field = 0; field < width; field++) if (cells[record + FIELDS + field] !== source[at + field]) return false;
    return true;
  }

  private append(tag: number, source: Int32Array, at: number, width: number, next: number): number {
    const record = this.used;
    this.used += FIELDS + width;
    if (this.used > this.cells.length) this.cells = grown(this.cells, this.used);
    const { cells } = this;
    cells[record] = tag;
    cells[record + 1] = next;
    for (let field = 0; field < width; field++) cells[record + FIELDS + field] = source[at + field];
    return record;
  }

  private rehash(): void {
    const { cells } = this;
    const buckets = new Int32Array(this.buckets.length * 4);
    for (let record = 1, width = 0; record < this.used; record += FIELDS + width) {
      width = this.widthOf(cells[record]);
      if (cells[record + 1] === UNHASHED) continue;
      const bucket = hashOf(cells[record], cells, record + FIELDS, width) & (buckets.length - 1);
      cells[record + 1] = buckets[bucket];
      buckets[bucket] = record;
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
