// Whole passes over one attribute, a page at a time.
import { type AttributeColumn, Cell } from './attribute-column.js';
import type { Column } from './column.js';
import { PageReader } from './page-reader.js';

/** The least and the greatest of a column's dates, at these rows or at all; infinite if there is none. */
export function timeRangeOf(column: AttributeColumn, rows?: Column): [first: number, last: number] {
  const [cells, values] = [new PageReader(column.cells, rows), new PageReader(column.values, rows)];
  const range: [number, number] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let page = 0; page < cells.pageCount; page++) widen(range, cells.page(page), values.page(page));
  return range;
}

function widen(range: [number, number], cells: Float64Array, times: Float64Array): void {
  let first = range[0];
  let last = range[1];
  for (let at = 0; at < cells.length; at++) {
    if (cells[at] !== Cell.date) continue;
    if (times[at] < first) first = times[at];
    if (times[at] > last) last = times[at];
  }
  range[0] = first;
  range[1] = last;
}

/** A column's strings, if every row has one and their codes number them by first appearance, as is usual. */
export function namesInOrder(column: AttributeColumn): string[] | undefined {
  const [cells, values] = [new PageReader(column.cells), new PageReader(column.values)];
  let count = 0;
  for (let page = 0; page < cells.pageCount && count >= 0; page++)
    count = countInOrder(count, cells.page(page), values.page(page));
  if (count < 0) return undefined;
  const names = Array.from({ length: count }, (_, code) => column.strings.get(code));
  return new Set(names).size === count ? names : undefined;
}

function countInOrder(before: number, cells: Float64Array, codes: Float64Array): number {
  let count = before;
  for (let at = 0; at < cells.length; at++) {
    if (cells[at] !== Cell.string || codes[at] > count) return -1;
    if (codes[at] === count) count++;
  }
  return count;
}

/** Whether no code is -1. */
export function isComplete(codes: Column): boolean {
  const reader = new PageReader(codes);
  for (let page = 0; page < reader.pageCount; page++) if (reader.page(page).includes(-1)) return false;
  return true;
}
