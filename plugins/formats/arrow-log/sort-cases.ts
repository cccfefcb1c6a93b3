import { newestFirst } from 'sluice-pm/plugins/tabular';
import { type EventLog, Keys } from 'sluice-pm/sdk';

/**
 * Sorts the rows of each case as a table's are: by end, then by start, stably, and from the bottom up if the frame runs
 * newest first. A row without an end goes by its start, or else stays behind the row before it.
 */
export function sortCases(cases: readonly number[][], ends: Float64Array, starts?: Float64Array): void {
  const order = new Int32Array(ends.length);
  const offsets = [0];
  for (const rows of cases) {
    order.set(rows, offsets[offsets.length - 1]);
    offsets.push(offsets[offsets.length - 1] + rows.length);
  }
  const bottomUp = newestFirst([{ times: ends, order, offsets }]) !== undefined;
  const startOf = (row: number): number => (starts && !Number.isNaN(starts[row]) ? starts[row] : ends[row]);
  for (const rows of cases) {
    if (bottomUp) rows.reverse();
    let before = -Number.MAX_SAFE_INTEGER;
    let isSorted = true;
    for (const row of rows) {
      if (Number.isNaN(ends[row])) ends[row] = Number.isNaN(startOf(row)) ? before : startOf(row);
      isSorted &&= ends[row] >= before;
      before = ends[row];
    }
    // A case that is in order stays as it is, so that a log comes back from a frame unchanged.
    if (!isSorted) rows.sort((a, b) => ends[a] - ends[b] || startOf(a) - startOf(b));
  }
}

/** Whether no event of a log is earlier than one before it in its case. */
export function isInTimeOrder({ eventAttributes, offsets, caseCount }: EventLog): boolean {
  const times = eventAttributes.times(Keys.time);
  for (let index = 0; index < caseCount; index++) {
    let latest = Number.NEGATIVE_INFINITY;
    for (let event = offsets.get(index), end = offsets.get(index + 1); event < end; event++) {
      if (times.get(event) < latest) return false;
      if (times.get(event) > latest) latest = times.get(event);
    }
  }
  return true;
}
