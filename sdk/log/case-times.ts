import { ColumnWindow } from './column-window.js';
import type { EventLog } from './event-log.js';
import { Keys } from './keys.js';
import { openMarks } from './open-cases.js';

/** For each case its first start and last end in milliseconds, and the seconds between on the log's clock; NaN without times. */
export interface CaseTimes {
  readonly starts: Float64Array;
  readonly ends: Float64Array;
  readonly seconds: Float64Array;
}

/** When each case of a log starts and ends, and how long it lasts. A case that is marked open has no end and no duration. */
export function caseTimes(log: EventLog): CaseTimes {
  const times = observedTimes(log);
  const flags = openMarks(log)?.flags ?? [];
  for (let index = 0; index < flags.length; index++) {
    if (flags[index] === 0) continue;
    times.ends[index] = Number.NaN;
    times.seconds[index] = Number.NaN;
  }
  return times;
}

/** How long each case has run: its duration, or for an open one the time from its start until the log was taken. */
export function elapsedSeconds(log: EventLog): Float64Array {
  const { starts, seconds } = observedTimes(log);
  const marks = openMarks(log);
  for (let index = 0; index < seconds.length && marks; index++)
    if (marks.flags[index]) seconds[index] = Math.max(seconds[index], log.clock.seconds(starts[index], marks.asOf));
  return seconds;
}

/** From the first to the last time that the log has of each case, open or not. */
export function observedTimes({ offsets, times, eventAttributes, caseCount, clock }: EventLog): CaseTimes {
  const [starts, ends, seconds] = [0, 1, 2].map(() => new Float64Array(caseCount).fill(Number.NaN));
  for (const column of eventAttributes.has(Keys.start) ? [times, eventAttributes.times(Keys.start)] : [times]) {
    const window = new ColumnWindow(column);
    for (let index = 0; index < caseCount; index++)
      widen(starts, ends, index, window, offsets.get(index), offsets.get(index + 1));
  }
  for (let index = 0; index < caseCount; index++) seconds[index] = clock.seconds(starts[index], ends[index]);
  return { starts, ends, seconds };
}

function widen(
  starts: Float64Array,
  ends: Float64Array,
  index: number,
  window: ColumnWindow,
  from: number,
  to: number,
): void {
  window.cover(from, to);
  const { values, offset } = window;
  let first = starts[index];
  let last = ends[index];
  for (let at = from - offset; at < to - offset; at++) {
    const time = values[at];
    if (time < first || Number.isNaN(first)) first = time;
    if (time > last || Number.isNaN(last)) last = time;
  }
  starts[index] = first;
  ends[index] = last;
}
