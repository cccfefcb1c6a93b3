import { InputError } from 'sluice-pm/sdk';
import type { Moments } from './dates/date-column.js';
import type { Roles } from './roles.js';
import type { Fault, Sheet } from './sheet.js';
import type { TextColumn } from './text-column.js';

/** The rows that are events, case by case. Case `c` has those from `offsets[c]` up to `offsets[c + 1]`. */
export interface OrderedRows {
  readonly rows: Uint32Array;
  readonly offsets: Uint32Array;
  readonly ids: readonly string[];
  /** How many have no time, though there is a column for it. */
  readonly untimed: number;
}

/** Finds the rows that cannot be events. It throws for the first, unless they are to be skipped. */
export function faultyRows(
  sheet: Sheet,
  roles: Roles,
  moments: ReadonlyMap<TextColumn, Moments>,
  onSkip?: (count: number, first: Fault) => void,
): Uint8Array {
  const faulty = new Uint8Array(sheet.length);
  let { first, count } = sheet.overlong;
  const mark = (column: TextColumn, isBad: (code: number) => boolean, explain: (code: number) => [string, string]) => {
    for (let row = 0; row < sheet.length; row++) {
      if (faulty[row] || !isBad(column.codes.get(row))) continue;
      faulty[row] = 1;
      count++;
      const line = sheet.lines.get(row);
      if (first && first.line <= line) continue;
      const [problem, cure] = explain(column.codes.get(row));
      first = { line, column: column.name, problem, cure };
    }
  };
  for (const role of ['case', 'activity'] as const) {
    mark(
      roles[role],
      (code) => code === 0,
      () => [`the row has no ${role}.`, 'Fill it in'],
    );
  }
  for (const [column, { unreadable }] of moments) {
    if (unreadable.size > 0)
      mark(
        column,
        (code) => unreadable.has(code),
        (code) => notADate(column.value(code)),
      );
  }
  if (!first) return faulty;
  if (!onSkip) {
    const others = count > 1 ? ` ${count - 1} more ${count === 2 ? 'row has a fault' : 'rows have faults'}.` : '';
    throw new InputError(
      { file: sheet.file, ...first },
      first.problem + others,
      `${first.cure}, or add skipBadRows=true.`,
    );
  }
  onSkip(count, first);
  return faulty;
}

function notADate(text: string): [string, string] {
  const cure = /^[\d.,]+$/.test(text)
    ? 'Name its unit with dateFormat=unix, unix-ms or excel, ignore the column with time=none'
    : 'Correct it, give its pattern with dateFormat=';
  return [`${JSON.stringify(text.slice(0, 80))} is not a date.`, cure];
}

/** Groups rows by case, in order of first appearance, and sorts each case by time, stably. */
export function orderRows(roles: Roles, moments: ReadonlyMap<TextColumn, Moments>, faulty: Uint8Array): OrderedRows {
  const texts = roles.case.map((id) => id);
  const [indexOfId, indexOfCode] = [new Map<string, number>(), new Int32Array(texts.length).fill(-1)];
  const caseOf = new Int32Array(faulty.length);
  const sizes: number[] = [];
  for (let row = 0; row < faulty.length; row++) {
    if (faulty[row]) continue;
    const code = roles.case.codes.get(row);
    if (indexOfCode[code] < 0) {
      if (!indexOfId.has(texts[code])) indexOfId.set(texts[code], sizes.push(0) - 1);
      indexOfCode[code] = indexOfId.get(texts[code]) as number;
    }
    caseOf[row] = indexOfCode[code];
    sizes[caseOf[row]]++;
  }
  const offsets = new Uint32Array(sizes.length + 1);
  for (let index = 0; index < sizes.length; index++) offsets[index + 1] = offsets[index] + sizes[index];
  const [rows, next] = [new Uint32Array(offsets[sizes.length]), offsets.slice()];
  for (let row = 0; row < faulty.length; row++) if (!faulty[row]) rows[next[caseOf[row]]++] = row;
  const untimed = moments.size === 0 ? 0 : sortByTime(rows, offsets, [...moments], faulty.length);
  return { rows, offsets, ids: [...indexOfId.keys()], untimed };
}

/** A row without an end goes by its start, and without either it stays behind the row before it. */
function sortByTime(rows: Uint32Array, offsets: Uint32Array, columns: [TextColumn, Moments][], length: number): number {
  const [times, nanos] = [new Float64Array(length), new Int32Array(length)];
  const compare = (a: number, b: number): number => times[a] - times[b] || nanos[a] - nanos[b] || a - b;
  let untimed = 0;
  for (let index = 0; index + 1 < offsets.length; index++) {
    let [time, finer, sorted] = [-Number.MAX_SAFE_INTEGER, 0, true];
    for (let at = offsets[index]; at < offsets[index + 1]; at++) {
      const row = rows[at];
      let timed = false;
      for (let choice = 0; choice < columns.length && !timed; choice++) {
        const code = columns[choice][0].codes.get(row);
        const moments = columns[choice][1];
        timed = !Number.isNaN(moments.times[code]);
        if (timed) time = moments.times[code];
        if (timed) finer = moments.nanos[code];
        else if (choice === 0) untimed++;
      }
      times[row] = time;
      nanos[row] = finer;
      sorted &&= at === offsets[index] || compare(rows[at - 1], row) < 0;
    }
    if (!sorted) rows.subarray(offsets[index], offsets[index + 1]).sort(compare);
  }
  return untimed;
}
