// Whole passes over one attribute, a page at a time.
import { type AttributeColumn, Cell } from './attribute-column.js';
import { type Column, PAGE_SIZE } from './column.js';
import { PageReader, Renumbered } from './page-reader.js';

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

const onlyDates = new WeakMap<AttributeColumn, boolean>();

/** Whether every row is known to hold a date, so that the column's values are its times. */
export function holdsOnlyDates(column: AttributeColumn): boolean {
  if (!onlyDates.has(column)) {
    const cells = new PageReader(column.cells);
    onlyDates.set(
      column,
      Array.from({ length: cells.pageCount }).every((_, page) => cells.constant(page) === Cell.date),
    );
  }
  return onlyDates.get(column) === true;
}

const knownComplete = new WeakSet<Column>();

/** The categories of a column in which every row has a string. They copy nothing: the pool's codes serve, renumbered. */
export function categoriesOfStrings(column: AttributeColumn): { names: string[]; codes: Column } | undefined {
  const [cells, values] = [new PageReader(column.cells), new PageReader(column.values)];
  const page = new Int32Array(Math.min(PAGE_SIZE, column.values.length));
  const renumbered = new Int32Array(column.strings.size).fill(-1);
  const met: number[] = [];
  for (let number = 0; number < cells.pageCount; number++) {
    if (cells.constant(number) !== Cell.string && cells.page(number).some((cell) => cell !== Cell.string))
      return undefined;
    noteNew(values.copy(number, page), renumbered, met);
  }
  // A pool may hold one string twice.
  const codeByName = new Map<string, number>();
  for (const pooled of met) {
    const name = column.strings.get(pooled);
    if (!codeByName.has(name)) codeByName.set(name, codeByName.size);
    renumbered[pooled] = codeByName.get(name) as number;
  }
  const isSame = met.every((pooled) => renumbered[pooled] === pooled);
  const codes = isSame ? column.values : new Renumbered(column.values, renumbered);
  knownComplete.add(codes);
  return { names: [...codeByName.keys()], codes };
}

function noteNew(codes: Int32Array, marks: Int32Array, met: number[]): void {
  for (let at = 0; at < codes.length; at++) if (marks[codes[at]] < 0) marks[codes[at]] = met.push(codes[at]);
}

/** Whether no code is -1. */
export function isComplete(codes: Column): boolean {
  if (knownComplete.has(codes)) return true;
  const reader = new PageReader(codes);
  for (let page = 0; page < reader.pageCount; page++) if (reader.page(page).includes(-1)) return false;
  return true;
}
