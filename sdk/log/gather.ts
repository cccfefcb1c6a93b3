// Reading many entries of a column at once, which is several times as fast as one by one.
import { type Column, ColumnBuilder, PAGE_SIZE, PagedColumn } from './column.js';

const MOST_PAGES = 32;
/** Copying an entry with its page costs a fraction of fetching it alone. */
const COPIES_PER_FETCH = 8;
let room = new Float64Array(0);

/** @experimental Fills `target` with a column's entries at some indices, if there is one. A column on disk is read fastest if they ascend. */
export function gather<T extends Int32Array | Float64Array>(
  column: Column | undefined,
  indices: Int32Array,
  target: T,
): T {
  if (!column) return target;
  // A short column, such as a table of codes, is copied once and for all.
  const isCopied = copyToRoom(column, 0, column.length - 1, indices.length);
  for (let from = 0; from < indices.length; from += PAGE_SIZE) {
    const [some, into] = [indices.subarray(from, from + PAGE_SIZE), target.subarray(from)];
    if (isCopied) pick(room.subarray(0, column.length), 0, some, into);
    else gatherSome(column, some, into);
  }
  return target;
}

function gatherSome(column: Column, indices: Int32Array, target: Int32Array | Float64Array): void {
  const [least, greatest] = rangeOf(indices, Int32Array.of(indices[0], indices[0]));
  const first = least - (least % PAGE_SIZE);
  if (copyToRoom(column, first, greatest, indices.length)) pick(room, first, indices, target);
  else for (let at = 0; at < indices.length; at++) target[at] = column.get(indices[at]);
}

/** Copies the pages from `first` to `last`, if that is quicker than so many `fetches`. */
function copyToRoom(column: Column, first: number, last: number, fetches: number): boolean {
  const size = Math.ceil((last + 1 - first) / PAGE_SIZE) * PAGE_SIZE;
  if (!isPaged(column) || size > Math.min(MOST_PAGES * PAGE_SIZE, fetches * COPIES_PER_FETCH)) return false;
  if (room.length < size) room = new Float64Array(size);
  for (let at = 0; at < size; at += PAGE_SIZE)
    column.copyPage((first + at) / PAGE_SIZE, room.subarray(at, at + PAGE_SIZE));
  return true;
}

function pick(values: Float64Array, first: number, indices: Int32Array, target: Int32Array | Float64Array): void {
  for (let at = 0; at < indices.length; at++) {
    const index = indices[at] - first;
    target[at] = index < values.length ? values[index] : 0;
  }
}

/** Widens `range` to hold the least and the greatest value. */
function rangeOf(values: Int32Array, range: Int32Array): Int32Array {
  for (let at = 0; at < values.length; at++) {
    if (values[at] < range[0]) range[0] = values[at];
    else if (values[at] > range[1]) range[1] = values[at];
  }
  return range;
}

/** @experimental The pages of a column of integers, each with the index that it starts at. A page is valid until the next. */
export function* pagesOf(column: Column, length = column.length): Generator<[number, Int32Array]> {
  const page = new Int32Array(PAGE_SIZE);
  for (let from = 0; from < length; from += PAGE_SIZE) {
    const size = Math.min(PAGE_SIZE, length - from);
    if (isPaged(column)) column.copyPage(from / PAGE_SIZE, page);
    else for (let at = 0; at < size; at++) page[at] = column.get(from + at);
    yield [from, page.subarray(0, size)];
  }
}

/** @experimental Fills `target` with a column's integers from `first` on. */
export function copyStretch(column: ColumnBuilder, first: number, target: Int32Array): Int32Array {
  const page = new Int32Array(PAGE_SIZE);
  for (let done = 0; done < target.length; ) {
    const at = (first + done) % PAGE_SIZE;
    column.copyPage((first + done - at) / PAGE_SIZE, page);
    target.set(page.subarray(at, at + target.length - done), done);
    done += PAGE_SIZE - at;
  }
  return target;
}

function isPaged(column: Column): column is PagedColumn | ColumnBuilder {
  return column instanceof PagedColumn || column instanceof ColumnBuilder;
}
