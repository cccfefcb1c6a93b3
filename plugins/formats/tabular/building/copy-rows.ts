import { Keys, type LogBuilder } from 'sluice-pm/sdk';
import type { TextColumn } from '../sources/text-column.js';
import { type CellWriter, rowWriter } from '../writing/cell-writers.js';
import { type Batch, codesInOrder, endOfRun, type OrderedRows } from './order-rows.js';

/** A column, and the attribute that it becomes. */
export interface Copy {
  readonly column: TextColumn;
  readonly key: string;
  readonly write: CellWriter;
}

/** Adds a sorted batch to a log: its events a column at a time where that can be done, and its cases one by one. */
export function copyRows(
  builder: LogBuilder,
  batch: Batch,
  ordered: OrderedRows,
  copies: { ofEvents: Copy[]; ofCases: Copy[] },
): void {
  const { firstCase, offsets } = batch;
  const { events, cases } = builder;
  const ofEvents = copies.ofEvents.flatMap(({ column, key, write }) => {
    const codes = codesInOrder(column, batch);
    const run = write(codes);
    if (typeof run === 'function') return [{ codes, write: run }];
    events.setRun(key, run);
    return [];
  });
  const ofCases = copies.ofCases.map(({ column, key, write }) => {
    const { codes, starts } = changesOf(codesInOrder(column, batch), offsets);
    return { starts, write: rowWriter(write(codes), cases.writer(key)) };
  });
  const name = cases.writer(Keys.name);
  for (let index = 0; index + 1 < offsets.length; index++) {
    if (ofEvents.length === 0) events.endRows(offsets[index + 1] - offsets[index]);
    else
      for (let at = offsets[index]; at < offsets[index + 1]; at++) {
        for (let each = 0; each < ofEvents.length; each++) if (ofEvents[each].codes[at] !== 0) ofEvents[each].write(at);
        events.endRow();
      }
    name.string(ordered.idOf(firstCase + index));
    for (const { starts, write } of ofCases) for (let at = starts[index]; at < starts[index + 1]; at++) write(at);
    builder.endCase();
  }
}

/** Each case's codes without empty cells and repeats. Cells that say "NA" write nothing, so one code would not do. */
function changesOf(codes: Int32Array, offsets: Int32Array): { codes: Int32Array; starts: Int32Array } {
  const starts = new Int32Array(offsets.length);
  let count = 0;
  for (let index = 0; index + 1 < offsets.length; index++) {
    for (let at = offsets[index], end = at; at < offsets[index + 1]; at = end) {
      end = endOfRun(codes, at, offsets[index + 1]);
      if (codes[at] !== 0) codes[count++] = codes[at];
    }
    starts[index + 1] = count;
  }
  return { codes: codes.subarray(0, count), starts };
}
