// A distribution sort: rows are dealt into batches of whole cases, and each batch is then sorted in memory.

import { type Column, ColumnBuilder, DistinctTexts, gather, type Monitor, pagesOf } from 'sluice-pm/sdk';
import type { Moments } from '../detection/dates/date-column.js';
import type { TextColumn } from '../sources/text-column.js';
import type { Sorting } from './sorting-column.js';

const [LEAST_ROWS, MOST_ROWS, MOST_CELLS] = [1 << 12, 1 << 18, 1 << 21];
const MOST_LOOKUPS = 64;

/** The rows of some consecutive cases. */
export interface Batch {
  readonly firstCase: number;
  /** In the file's order, which is the fastest to read. */
  readonly rows: Int32Array;
  /** Positions in `rows`, case by case. Its case `c` has those from `offsets[c]` up to `offsets[c + 1]`. */
  readonly order: Int32Array;
  readonly offsets: Int32Array;
}

/** Groups the rows that are events by case, in order of first appearance. Its memory grows only with the cases. */
export class OrderedRows {
  private readonly ids = new DistinctTexts();
  private readonly caseOfRow = new ColumnBuilder();
  /** For each case, its number among `ids`, where those of faulty rows count too. */
  private readonly idOfCase = new ColumnBuilder();
  private readonly sizes: Int32Array;
  private readonly dealt: { readonly firstCase: number; caseCount: number; readonly rows: ColumnBuilder }[] = [];

  constructor(
    caseColumn: TextColumn,
    faulty: Column,
    columnCount: number,
    private readonly monitor: Pick<Monitor, 'checkpoint'>,
  ) {
    this.sizes = this.findCases(caseColumn, faulty);
    monitor.checkpoint();
    this.deal(Math.max(LEAST_ROWS, Math.min(MOST_ROWS, MOST_CELLS / columnCount)));
  }

  idOf(caseIndex: number): string {
    return this.ids.text(this.idOfCase.get(caseIndex));
  }

  /** Within a case, the rows are still in the file's order. */
  *batches(): Generator<Batch> {
    for (const { firstCase, caseCount, rows } of this.dealt) {
      this.monitor.checkpoint();
      yield this.batchOf(firstCase, caseCount, rows);
    }
  }

  private batchOf(firstCase: number, caseCount: number, dealt: Column): Batch {
    const offsets = new Int32Array(caseCount + 1);
    for (let at = 0; at < caseCount; at++) offsets[at + 1] = offsets[at] + this.sizes[firstCase + at];
    const [rows, order, next] = [new Int32Array(dealt.length), new Int32Array(dealt.length), offsets.slice()];
    for (const [from, page] of pagesOf(dealt)) rows.set(page, from);
    const cases = gather(this.caseOfRow, rows, new Int32Array(rows.length));
    for (let at = 0; at < rows.length; at++) order[next[cases[at] - firstCase]++] = at;
    return { firstCase, rows, order, offsets };
  }

  /** Gives each case's number of rows. */
  private findCases(caseColumn: TextColumn, faulty: Column): Int32Array {
    const idOfCode = new ColumnBuilder();
    caseColumn.every((text, code) => {
      idOfCode.set(code, this.ids.numberOf(text));
      return true;
    });
    const [caseOfId, sizes] = [new Int32Array(this.ids.size).fill(-1), new Int32Array(this.ids.size)];
    const faults = pagesOf(faulty);
    for (const [from, codes] of pagesOf(caseColumn.codes, faulty.length)) {
      const ids = gather(idOfCode, codes, new Int32Array(codes.length));
      this.caseOfRow.setRun(from, this.numberCases(ids, faults.next().value[1], caseOfId, sizes));
    }
    return sizes.subarray(0, this.idOfCase.length);
  }

  /** Replaces the ids of some rows by their cases, or by -1 in a faulty row, and counts them in `sizes`. */
  private numberCases(ids: Int32Array, faults: Int32Array, caseOfId: Int32Array, sizes: Int32Array): Int32Array {
    for (let at = 0; at < ids.length; at++) {
      const id = ids[at];
      if (faults[at] === 0 && caseOfId[id] < 0) {
        caseOfId[id] = this.idOfCase.length;
        this.idOfCase.push(id);
      }
      ids[at] = faults[at] === 0 ? caseOfId[id] : -1;
      if (faults[at] === 0) sizes[ids[at]]++;
    }
    return ids;
  }

  private deal(batchRows: number): void {
    const { sizes, dealt, caseOfRow } = this;
    const batchOfCase = new Int32Array(sizes.length);
    for (let index = 0, room = 0; index < sizes.length; room -= sizes[index++]) {
      if (room <= 0) {
        dealt.push({ firstCase: index, caseCount: 0, rows: new ColumnBuilder() });
        room = batchRows;
      }
      batchOfCase[index] = dealt.length - 1;
      dealt[dealt.length - 1].caseCount++;
    }
    for (const [from, cases] of pagesOf(caseOfRow)) this.dealPage(from, cases, batchOfCase);
  }

  private dealPage(from: number, cases: Int32Array, batchOfCase: Int32Array): void {
    for (let at = 0; at < cases.length; at++)
      if (cases[at] >= 0) this.dealt[batchOfCase[cases[at]]].rows.push(from + at);
  }
}

/**
 * Sorts each case of a batch by end time, then by the sorting column, then by start time, stably. A row without an end
 * goes by its start, and without either it stays behind the row before it. Says how many rows have no end.
 */
export function sortByTime(
  { rows, order, offsets }: Batch,
  moments: ReadonlyMap<TextColumn, Moments>,
  sorting?: Sorting,
): number {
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
  const compare = (a: number, b: number): number => by(end, a, b) || ranks[a] - ranks[b] || by(start, a, b) || a - b;
  const fill = (target: typeof end, row: number, source: typeof end, from: number): void => {
    if (!Number.isNaN(target.times[row])) return;
    target.times[row] = source.times[from] ?? -Number.MAX_SAFE_INTEGER;
    target.nanos[row] = source.nanos[from] ?? 0;
  };
  let untimed = 0;
  for (let index = 0; index + 1 < offsets.length; index++) {
    if (rises(end.times, order, offsets[index], offsets[index + 1])) continue;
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
    if (!sorted) order.subarray(offsets[index], offsets[index + 1]).sort(compare);
  }
  return untimed;
}

/** Whether each of some rows is later than the one before, as in most cases of most files. */
function rises(times: Float64Array, order: Int32Array, from: number, to: number): boolean {
  for (let at = from, last = Number.NEGATIVE_INFINITY; at < to; last = times[order[at++]])
    if (!(times[order[at]] > last)) return false;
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

function varies(column: TextColumn, { rows, order, offsets }: Batch): boolean {
  const codes = column.codesAt(rows);
  // One value may have several codes. A few are looked up singly, and past that all at once.
  let [texts, lookups]: [string[] | undefined, number] = [undefined, 0];
  const textAt = (row: number): string => {
    if (++lookups > MOST_LOOKUPS) texts ??= column.values(codes);
    return texts?.[row] ?? column.value(codes[row]);
  };
  for (let index = 0; index + 1 < offsets.length; index++) {
    for (let at = offsets[index], known = -1; at < offsets[index + 1]; at++) {
      const row = order[at];
      if (codes[row] === 0) continue;
      if (known >= 0 && codes[row] !== codes[known] && textAt(row) !== textAt(known)) return true;
      known = row;
    }
  }
  return false;
}
