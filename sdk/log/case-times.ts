import type { EventLog } from './event-log.js';
import { Keys } from './keys.js';

/** For each case its first start and last end in milliseconds, and the seconds between on the log's clock; NaN without times. */
export interface CaseTimes {
  readonly starts: Float64Array;
  readonly ends: Float64Array;
  readonly seconds: Float64Array;
}

/** When each case of a log starts and ends, and how long it lasts. */
export function caseTimes({ offsets, times, eventAttributes, caseCount, clock }: EventLog): CaseTimes {
  const [starts, ends, seconds] = [0, 1, 2].map(() => new Float64Array(caseCount).fill(Number.NaN));
  for (const column of eventAttributes.has(Keys.start) ? [times, eventAttributes.times(Keys.start)] : [times]) {
    for (let index = 0, event = 0; index < caseCount; index++) {
      for (const end = offsets.get(index + 1); event < end; event++) {
        const time = column.get(event);
        if (Number.isNaN(time)) continue;
        if (!(starts[index] <= time)) starts[index] = time;
        if (!(ends[index] >= time)) ends[index] = time;
      }
    }
  }
  for (let index = 0; index < caseCount; index++) seconds[index] = clock.seconds(starts[index], ends[index]);
  return { starts, ends, seconds };
}
