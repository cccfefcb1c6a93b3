// Whole passes over one attribute, a page at a time.
import { type AttributeColumn, Cell } from './attribute-column.js';
import { type Column, PAGE_SIZE } from './column.js';
import { PageReader } from './page-reader.js';

/** The least and the greatest of a column's dates, at these rows or at all; infinite if there is none. */
export function timeRangeOf(column: AttributeColumn, rows?: Column): [first: number, last: number] {
  const [cells, values] = [new PageReader(column.cells, rows), new PageReader(column.values, rows)];
  const range: [number, number] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let page = 0; page < cells.pageCount; page++) {
    const cell = cells.constant(page);
    if (cell === undefined) widen(range, values.page(page), cells.page(page));
    else if (cell === Cell.date) widen(range, values.page(page));
  }
  return range;
}

function widen(range: [number, number], times: Float64Array, cells?: Float64Array): void {
  let first = range[0];
  let last = range[1];
  for (let at = 0; at < times.length; at++) {
    if (cells !== undefined && cells[at] !== Cell.date) continue;
    if (times[at] < first) first = times[at];
    if (times[at] > last) last = times[at];
  }
  range[0] = first;
  range[1] = last;
}

/** A column's strings, if every row has one and their codes number them by first appearance, as is usual. */
export function namesInOrder(column: AttributeColumn): string[] | undefined {
  const [cells, values] = [new PageReader(column.cells), new PageReader(column.values)];
  const codes = new Int32Array(Math.min(PAGE_SIZE, column.values.length));
  let count = 0;
  for (let page = 0; page < cells.pageCount && count >= 0; page++) {
    const allStrings = cells.constant(page) === Cell.string || cells.page(page).every((cell) => cell === Cell.string);
    count = allStrings ? countInOrder(count, values.copy(page, codes)) : -1;
  }
  if (count < 0) return undefined;
  const names = Array.from({ length: count }, (_, code) => column.strings.get(code));
  return new Set(names).size === count ? names : undefined;
}

function countInOrder(before: number, codes: Int32Array): number {
  let count = before;
  for (let at = 0; at < codes.length; at++) {
    if (codes[at] > count) return -1;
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
