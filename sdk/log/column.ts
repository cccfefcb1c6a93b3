/** A read-only list of numbers. All of a log's bulk is reached through this, so its storage can change. */
export interface Column {
  readonly length: number;
  get(index: number): number;
}

const PAGE_BITS = 14;
const PAGE_SIZE = 1 << PAGE_BITS;
const PAGE_MASK = PAGE_SIZE - 1;

const MOST_SCATTERED = 64;

type Scattered = Record<number, number | undefined>;

/** A page in the narrowest array that holds it, as one number if all its entries are equal, or as its few that are not 0. */
type Page = number | Uint8Array | Int16Array | Int32Array | Float64Array | Scattered;

/** A column in pages of shared memory, so that it grows without copying and reaches workers without a copy. */
export class PagedColumn implements Column {
  static readonly typeId: string = 'Column';

  constructor(
    readonly length: number,
    private readonly pages: readonly Page[],
  ) {}

  get(index: number): number {
    const page = this.pages[index >>> PAGE_BITS];
    return typeof page === 'number' ? page : (page[index & PAGE_MASK] ?? 0);
  }
}

/** Builds a column from front to back. Entries that are never set are 0. */
export class ColumnBuilder {
  private readonly pages: Page[] = [];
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
    const page = this.pages[index >>> PAGE_BITS] ?? this.open;
    if (typeof page === 'number') return page;
    return page[index & PAGE_MASK] ?? (page === this.open ? this.scattered.get(index & PAGE_MASK) : 0) ?? 0;
  }

  /** `index` must not be below the last one set. */
  set(index: number, value: number): void {
    const at = index & PAGE_MASK;
    if (index >>> PAGE_BITS !== this.pages.length || at >= this.open.length) this.reach(index);
    if (at < this.open.length) this.open[at] = value;
    else this.scattered.set(at, value);
    this.touched = true;
    this.end = index + 1;
  }

  finish(length: number = this.end): Column {
    while (this.pages.length * PAGE_SIZE < length) {
      this.closePage(Math.min(PAGE_SIZE, length - this.pages.length * PAGE_SIZE));
    }
    return new PagedColumn(length, this.pages);
  }

  private reach(index: number): void {
    if (index >>> PAGE_BITS < this.pages.length) throw new RangeError('A column is built from front to back.');
    while (index >>> PAGE_BITS > this.pages.length) this.closePage(PAGE_SIZE);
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

function narrow(values: Float64Array): Page {
  let min = values[0];
  let max = min;
  let whole = true;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value < min) min = value;
    else if (value > max) max = value;
    if ((value | 0) !== value || (value === 0 && 1 / value < 0)) whole = false;
  }
  if (whole && min === max) return min | 0;
  const Narrowest = !whole
    ? Float64Array
    : min >= 0 && max < 2 ** 8
      ? Uint8Array
      : min >= -(2 ** 15) && max < 2 ** 15
        ? Int16Array
        : Int32Array;
  const page = new Narrowest(new SharedArrayBuffer(values.length * Narrowest.BYTES_PER_ELEMENT) as never);
  page.set(values);
  return page;
}

/** A column of `length` entries, each computed from its index. */
export function columnOf(length: number, valueAt: (index: number) => number): Column {
  const builder = new ColumnBuilder();
  for (let index = 0; index < length; index++) builder.set(index, valueAt(index));
  return builder.finish(length);
}
