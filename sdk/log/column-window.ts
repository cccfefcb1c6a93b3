import { type Column, PAGE_SIZE } from './column.js';
import { PageReader } from './page-reader.js';

/** Reads a column of events from front to back, a page at a time, which is several times as fast as `get`. */
export class ColumnWindow {
  /** After `cover`, entry `i` of the column is `values[i - offset]`. */
  values = new Float64Array(0);
  offset = 0;
  private end = 0;
  private readonly reader: PageReader;

  constructor(column: Column) {
    this.reader = new PageReader(column);
  }

  /** Brings the entries from `from` up to `to` into `values`. `from` must never fall. */
  cover(from: number, to: number): void {
    if (to <= this.end) return;
    const kept = this.values.subarray(Math.min(from, this.end) - this.offset, this.end - this.offset);
    this.offset = Math.min(from, this.end);
    if (to - this.offset + PAGE_SIZE > this.values.length)
      this.values = new Float64Array(2 * (to - this.offset + PAGE_SIZE));
    this.values.set(kept);
    for (; this.end < to; this.end += PAGE_SIZE)
      this.reader.copy(this.end / PAGE_SIZE, this.values.subarray(this.end - this.offset));
  }
}
