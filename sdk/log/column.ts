import { BulkArray, type NumberArray } from '../plugin/bulk/bulk-array.js';
import type { Codec } from '../plugin/object-type.js';
import { narrow } from './narrow.js';
import { loadPage } from './page-cache.js';

/** A read-only list of numbers. All of a log's bulk is reached through this, so its storage can change. */
export interface Column {
  readonly length: number;
  get(index: number): number;
}

const PAGE_BITS = 14;
export const PAGE_SIZE = 1 << PAGE_BITS;
const PAGE_MASK = PAGE_SIZE - 1;

const MOST_SCATTERED = 64;
/** Room for one page, for the length of a call. */
const SCRATCH = new ArrayBuffer(PAGE_SIZE * 8);

type Scattered = Record<number, number | undefined>;

/** A page in the narrowest array that holds it, as one number if all its entries are equal, or as its few that are not 0. */
type Page = number | BulkArray | Scattered;

/** Reading a whole page costs about as much as reading this many entries singly. */
const MISSES_TO_LOAD = 8;

/** Reads pages, wherever they lie. */
class Pages {
  readonly stored: Page[] = [];
  /** What can be read at once. A page on disk is here only while it is in the cache. */
  private readonly resident: (number | NumberArray | Scattered | undefined)[] = [];
  /** For a page on disk, how often it has been read singly since it was last loaded. */
  private readonly misses: (number | undefined)[] = [];

  push(page: Page): void {
    const isBulk = page instanceof BulkArray;
    this.stored.push(page);
    this.resident.push(isBulk ? page.array : page);
    this.misses.push(undefined);
  }

  get(index: number): number {
    const page = this.resident[index >>> PAGE_BITS];
    if (page === undefined) return this.fetch(index >>> PAGE_BITS, index & PAGE_MASK);
    if (typeof page === 'number') return page;
    // Two places of access keep each to few enough kinds of array for V8 to inline it.
    return ArrayBuffer.isView(page) ? (page as NumberArray)[index & PAGE_MASK] : (page[index & PAGE_MASK] ?? 0);
  }

  constant(number: number): number | undefined {
    const page = this.stored[number];
    return typeof page === 'number' ? page : undefined;
  }

  /** A whole page goes past the cache, where a scan would only push out what is in use. */
  copyPage(number: number, target: Float64Array | Int32Array): void {
    const page = this.resident[number] ?? (this.stored[number] as BulkArray).read(SCRATCH);
    if (typeof page === 'number') target.fill(page);
    else if (ArrayBuffer.isView(page)) target.set(page as NumberArray);
    else Object.assign(target.fill(0), page);
  }

  /** Scattered reads take single entries, or each would push out a page that is in use. */
  private fetch(number: number, at: number): number {
    const page = this.stored[number] as BulkArray;
    const misses = (this.misses[number] ?? (page.isChecked ? MISSES_TO_LOAD : 0)) + 1;
    const value = misses < MISSES_TO_LOAD ? page.entry(at) : loadPage(page, this.resident, number)[at];
    this.misses[number] = misses < MISSES_TO_LOAD ? misses : 0;
    return value;
  }
}

/** A column in pages, so that it grows without copying, and can lie in shared memory or on disk. */
export class PagedColumn extends Pages implements Column {
  static readonly typeId: string = 'Column';
  static readonly codec: Codec<PagedColumn, { length: number; pages: readonly Page[] }> = {
    version: 1,
    encode: ({ length, stored }) => ({ length, pages: stored }),
    decode: ({ length, pages }) => new PagedColumn(length, pages),
  };

  constructor(
    readonly length: number,
    pages: readonly Page[],
  ) {
    super();
    for (const page of pages) this.push(page);
  }
}

/** Builds a column from front to back. Entries that are never set are 0. */
export class ColumnBuilder {
  private readonly pages = new Pages();
  // Starts small, because a log may have thousands of rarely used attributes.
  private open = new Float64Array(16);
  /** Entries far past the end of `open`, for as long as they are few. */
  private readonly scattered = new Map<number, number>();
  private touched = false;
  private end = 0;

  get length(): number {
    return this.end;
  }

  push(value: number): void {
    this.set(this.end, value);
  }

  get(index: number): number {
    if (index >= this.end) return 0;
    if (index >>> PAGE_BITS < this.pages.stored.length) return this.pages.get(index);
    return this.open[index & PAGE_MASK] ?? this.scattered.get(index & PAGE_MASK) ?? 0;
  }

  /** `index` must not be below the last one set. */
  set(index: number, value: number): void {
    const at = index & PAGE_MASK;
    if (index >>> PAGE_BITS !== this.pages.stored.length || at >= this.open.length) this.reach(index);
    if (at < this.open.length) this.open[at] = value;
    else this.scattered.set(at, value);
    this.touched = true;
    this.end = index + 1;
  }

  /** @experimental Sets the entries from `index` on, which must not be below the last one set. */
  setRun(index: number, values: Float64Array | Int32Array | Uint8Array): void {
    for (let done = 0; done < values.length; ) {
      const at = (index + done) & PAGE_MASK;
      const part = values.subarray(done, done + PAGE_SIZE - at);
      this.reach(index + done);
      this.widen(at + part.length);
      this.open.set(part, at);
      this.touched = true;
      done += part.length;
      this.end = index + done;
    }
  }

  /** @experimental As `setRun`, for `count` equal values. */
  fillRun(index: number, count: number, value: number): void {
    const end = index + count;
    for (let at = index; at < end; at = this.end) {
      const size = Math.min(end - at, PAGE_SIZE - (at & PAGE_MASK));
      // The last page stays open, since its last entry may yet be replaced.
      if (size < PAGE_SIZE || at + size === end) this.setRun(at, new Float64Array(size).fill(value));
      else {
        this.reach(at);
        this.pages.push(value);
        this.end = at + size;
      }
    }
  }

  /** @experimental Puts a page at the start of `target`, which must have room for all of it. */
  copyPage(number: number, target: Float64Array | Int32Array): void {
    if (number < this.pages.stored.length) this.pages.copyPage(number, target);
    else if (number > this.pages.stored.length) target.fill(0);
    else {
      target.fill(0, this.open.length).set(this.open);
      for (const [at, value] of this.scattered) target[at] = value;
    }
  }

  finish(length: number = this.end): Column {
    while (this.pages.stored.length * PAGE_SIZE < length) {
      this.closePage(Math.min(PAGE_SIZE, length - this.pages.stored.length * PAGE_SIZE));
    }
    return new PagedColumn(length, this.pages.stored);
  }

  private reach(index: number): void {
    if (index >>> PAGE_BITS < this.pages.stored.length) throw new RangeError('A column is built from front to back.');
    while (index >>> PAGE_BITS > this.pages.stored.length) this.closePage(PAGE_SIZE);
    const at = index & PAGE_MASK;
    if (at === this.open.length || this.scattered.size >= MOST_SCATTERED) this.widen(at + 1);
  }

  private widen(size: number): void {
    if (size <= this.open.length) return;
    const wider = new Float64Array(Math.min(PAGE_SIZE, size * 4));
    wider.set(this.open);
    for (const [at, value] of this.scattered) wider[at] = value;
    this.scattered.clear();
    this.open = wider;
  }

  private closePage(size: number): void {
    if (!this.touched) {
      this.pages.push(0);
      return;
    }
    if (size > this.open.length * MOST_SCATTERED) {
      const entries = [...this.open.entries(), ...this.scattered];
      this.pages.push(Object.fromEntries(entries.filter(([, value]) => !Object.is(value, 0))));
      this.scattered.clear();
    } else {
      this.widen(size);
      this.pages.push(narrow(this.open.subarray(0, size)));
    }
    this.open.fill(0);
    this.touched = false;
  }
}

/** A column of `length` entries, each computed from its index. */
export function columnOf(length: number, valueAt: (index: number) => number): Column {
  const builder = new ColumnBuilder();
  for (let index = 0; index < length; index++) builder.set(index, valueAt(index));
  return builder.finish(length);
}
