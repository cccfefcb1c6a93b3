// A distribution sort: rows are dealt into batches of whole cases, and each batch is then sorted in memory.

import { copyStretch, DistinctTexts, gather, Lookalikes, pagesOf } from 'sluice-pm/experimental';
import { type Column, ColumnBuilder, type Monitor } from 'sluice-pm/sdk';
import type { Moments } from '../detection/dates/date-column.js';
import type { TextColumn } from '../sources/text-column.js';
import type { TimedRows } from './newest-first.js';
import type { Sorting } from './sorting-column.js';

const [LEAST_ROWS, MOST_ROWS, MOST_CELLS] = [1 << 12, 1 << 18, 1 << 21];
/** Where each case's rows stand together, small batches cost no extra pass, and touch less memory. */
const MOST_GROUPED_ROWS = 1 << 15;
const MOST_LOOKUPS = 64;

/** The rows of some consecutive cases. */
export interface Batch {
  readonly firstCase: number;
  /** In the file's order, which is the fastest to read. */
  readonly rows: Int32Array;
  /** Positions in `rows`, case by case. Its case `c` has those from `offsets[c]` up to `offsets[c + 1]`. */
  readonly order: Int32Array;
  readonly offsets: Int32Array;
  /** Whether `order` changes anything. */
  isShuffled: boolean;
}

/** Some runs of consecutive rows that belong to one case: for each its first row, its length and its case. */
class Runs {
  private readonly numbers = new ColumnBuilder();

  get count(): number {
    return this.numbers.length / 3;
  }

  add(row: number, length: number, caseIndex: number): void {
    this.numbers.push(row);
    this.numbers.push(length);
    this.numbers.push(caseIndex);
  }

  forEach(visit: (row: number, length: number, caseIndex: number) => void): void {
    const { numbers } = this;
    for (let from = 0; from < numbers.length; from += 3 * LEAST_ROWS) {
      const some = copyStretch(numbers, from, new Int32Array(Math.min(3 * LEAST_ROWS, numbers.length - from)));
      for (let at = 0; at < some.length; at += 3) visit(some[at], some[at + 1], some[at + 2]);
    }
  }
}

/** Groups the rows that are events by case, in order of first appearance. Its memory grows only with the cases. */
export class OrderedRows {
  private readonly ids = new DistinctTexts();
  private readonly lookalikes = new Lookalikes();
  /** For each case, its number among `ids`, where those of faulty rows count too. */
  private readonly idOfCase = new ColumnBuilder();
  private readonly sizes: Int32Array;
  private readonly dealt: { readonly firstCase: number; caseCount: number; readonly runs: Runs }[] = [];

  constructor(
    caseColumn: TextColumn,
    faulty: Column,
    columnCount: number,
    private readonly monitor: Pick<Monitor, 'checkpoint'>,
  ) {
    const runs = new Runs();
    this.sizes = this.findCases(caseColumn, faulty, runs);
    monitor.checkpoint();
    const isGrouped = runs.count <= this.sizes.length + faulty.length / LEAST_ROWS;
    const most = isGrouped ? MOST_GROUPED_ROWS : MOST_ROWS;
    this.deal(runs, Math.max(LEAST_ROWS, Math.min(most, MOST_CELLS / columnCount)));
  }

  get caseCount(): number {
    return this.sizes.length;
  }

  idOf(caseIndex: number): string {
    return this.ids.text(this.idOfCase.get(caseIndex));
  }

  /** Names two case ids that differ only invisibly, if there are any. */
  warning(): string | undefined {
    return this.lookalikes.warning('cases', (id) => this.ids.has(id));
  }

  /** Within a case, the rows are still in the file's order. */
  *batches(): Generator<Batch> {
    for (const { firstCase, caseCount, runs } of this.dealt) {
      this.monitor.checkpoint();
      yield this.batchOf(firstCase, caseCount, runs);
    }
  }

  private batchOf(firstCase: number, caseCount: number, runs: Runs): Batch {
    const offsets = new Int32Array(caseCount + 1);
    for (let at = 0; at < caseCount; at++) offsets[at + 1] = offsets[at] + this.sizes[firstCase + at];
    const [rows, order, next] = [
      new Int32Array(offsets[caseCount]),
      new Int32Array(offsets[caseCount]),
      offsets.slice(),
    ];
    let [filled, isShuffled] = [0, false];
    runs.forEach((row, length, caseIndex) => {
      const to = next[caseIndex - firstCase];
      for (let at = 0; at < length; at++) {
        rows[filled + at] = row + at;
        order[to + at] = filled + at;
      }
      isShuffled ||= to !== filled;
      next[caseIndex - firstCase] += length;
      filled += length;
    });
    return { firstCase, rows, order, offsets, isShuffled };
  }

  /** Fills `runs`, and gives each case's number of rows. */
  private findCases(caseColumn: TextColumn, faulty: Column, runs: Runs): Int32Array {
    const idOfCode = new ColumnBuilder();
    caseColumn.every((text, code) => {
      idOfCode.set(code, this.ids.numberOf(text));
      this.lookalikes.add(text);
      return true;
    });
    const [caseOfId, sizes] = [new Int32Array(this.ids.size).fill(-1), new Int32Array(this.ids.size)];
    const addRun = (row: number, length: number, code: number): void => {
      const id = idOfCode.get(code);
      if (caseOfId[id] < 0) {
        caseOfId[id] = this.idOfCase.length;
        this.idOfCase.push(id);
      }
      sizes[caseOfId[id]] += length;
      runs.add(row, length, caseOfId[id]);
    };
    const faultPages = pagesOf(faulty);
    for (const [from, codes] of pagesOf(caseColumn.codes, faulty.length)) {
      const faults: Int32Array = faultPages.next().value[1];
      for (let at = faults.indexOf(1); at >= 0; at = faults.indexOf(1, at + 1)) codes[at] = 0;
      for (let at = 0, end = 0; at < codes.length; at = end) {
        end = endOfRun(codes, at, codes.length);
        if (codes[at] !== 0) addRun(from + at, end - at, codes[at]);
      }
    }
    return sizes.subarray(0, this.idOfCase.length);
  }

  private deal(runs: Runs, batchRows: number): void {
    const { sizes, dealt } = this;
    const batchOfCase = new Int32Array(sizes.length);
    for (let index = 0, room = 0; index < sizes.length; room -= sizes[index++]) {
      if (room <= 0) {
        dealt.push({ firstCase: index, caseCount: 0, runs: new Runs() });
        room = batchRows;
      }
      batchOfCase[index] = dealt.length - 1;
      dealt[dealt.length - 1].caseCount++;
    }
    if (dealt.length === 1) dealt[0] = { ...dealt[0], runs };
    else
      runs.forEach((row, length, caseIndex) => {
        dealt[batchOfCase[caseIndex]].runs.add(row, length, caseIndex);
      });
  }
}

/** Where the values stop being equal to that at `from`, or else `limit`. */
export function endOfRun(values: Int32Array, from: number, limit: number): number {
  const value = values[from];
  let end = from + 1;
  while (end < limit && values[end] === value) end++;
  return end;
}

/** A column's codes in the order of the batch's events. */
export function codesInOrder(column: TextColumn, { rows, order, isShuffled }: Batch): Int32Array {
  const codes = column.codesAt(rows);
  if (!isShuffled) return codes;
  const sorted = new Int32Array(order.length);
  for (let at = 0; at < order.length; at++) sorted[at] = codes[order[at]];
  return sorted;
}

/** Each batch with the times of its rows. */
export function* timedRows(ordered: OrderedRows, column: TextColumn, { times }: Moments): Generator<TimedRows> {
  for (const { rows, order, offsets } of ordered.batches())
    yield { times: gather(times, column.codesAt(rows), new Float64Array(rows.length)), order, offsets };
}

/**
 * Sorts each case of a batch by end time, then by the sorting column, then by start time, stably. A row without an end
 * goes by its start, and without either it stays behind the row before it. Says how many rows have no end.
 * With `bottomUp`, the last row counts as the first.
 */
export function sortByTime(
  batch: Batch,
  moments: ReadonlyMap<TextColumn, Moments>,
  sorting: Sorting | undefined,
  bottomUp: boolean,
): number {
  const { rows, order, offsets } = batch;
  if (moments.size === 0 && !sorting) return 0;
  const momentsAt = (codes: Int32Array, of?: Moments) => ({
    times: gather(of?.times, codes, new Float64Array(rows.length)),
    nanos: gather(of?.nanos, codes, new Int32Array(rows.length)),
  });
  const [end = momentsAt(rows), start = end] = Array.from(moments, ([column, of]) =>
    momentsAt(column.codesAt(rows), of),
  );
  const ranks = gather(sorting?.ranks, sorting?.column.codesAt(rows) ?? rows, new Float64Array(rows.length));
  const by = ({ times, nanos }: typeof end, a: number, b: number): number => times[a] - times[b] || nanos[a] - nanos[b];
  const compare = (a: number, b: number): number =>
    by(end, a, b) || ranks[a] - ranks[b] || by(start, a, b) || (bottomUp ? b - a : a - b);
  const fill = (target: typeof end, row: number, source: typeof end, from: number): void => {
    if (!Number.isNaN(target.times[row])) return;
    target.times[row] = source.times[from] ?? -Number.MAX_SAFE_INTEGER;
    target.nanos[row] = source.nanos[from] ?? 0;
  };
  const onlyTimeCounts = !sorting && moments.size === 1 && [...moments.values()][0].nanos === undefined;
  let untimed = 0;
  batch.isShuffled ||= bottomUp;
  for (let index = 0; index + 1 < offsets.length; index++) {
    if (bottomUp) order.subarray(offsets[index], offsets[index + 1]).reverse();
    if (rises(end.times, order, offsets[index], offsets[index + 1], onlyTimeCounts)) continue;
    let sorted = true;
    for (let at = offsets[index], before = -1; at < offsets[index + 1]; before = order[at++]) {
      const row = order[at];
      if (Number.isNaN(end.times[row])) {
        untimed++;
        fill(end, row, start, row);
        fill(end, row, end, before);
        fill(start, row, start, before);
      } else fill(start, row, end, row);
      if (Number.isNaN(ranks[row])) ranks[row] = ranks[before] ?? -Number.MAX_VALUE;
      sorted &&= before < 0 || compare(before, row) < 0;
    }
    if (sorted) continue;
    order.subarray(offsets[index], offsets[index + 1]).sort(compare);
    batch.isShuffled = true;
  }
  return untimed;
}

/** Whether each of some rows is later than the one before, as in most cases of most files. */
function rises(times: Float64Array, order: Int32Array, from: number, to: number, mayTie: boolean): boolean {
  for (let at = from, last = Number.NEGATIVE_INFINITY; at < to; last = times[order[at++]])
    if (!(mayTie ? times[order[at]] >= last : times[order[at]] > last)) return false;
  return true;
}

/** Those of some columns that have more than one value within a case. */
export function varyingColumns(columns: readonly TextColumn[], ordered: OrderedRows): Set<TextColumn> {
  const varying = new Set<TextColumn>();
  for (const batch of columns.length > 0 ? ordered.batches() : []) {
    for (const column of columns) if (!varying.has(column) && varies(column, batch)) varying.add(column);
  }
  return varying;
}

function varies(column: TextColumn, batch: Batch): boolean {
  const [codes, { offsets }] = [codesInOrder(column, batch), batch];
  // One value may have several codes. A few are looked up singly, and past that all at once.
  let [texts, lookups]: [string[] | undefined, number] = [undefined, 0];
  const textAt = (row: number): string => {
    if (++lookups > MOST_LOOKUPS) texts ??= column.values(codes);
    return texts?.[row] ?? column.value(codes[row]);
  };
  for (let index = 0; index + 1 < offsets.length; index++) {
    for (let at = offsets[index], known = -1; at < offsets[index + 1]; at = endOfRun(codes, at, offsets[index + 1])) {
      if (codes[at] === 0) continue;
      if (known >= 0 && codes[at] !== codes[known] && textAt(at) !== textAt(known)) return true;
      known = at;
    }
  }
  return false;
}
