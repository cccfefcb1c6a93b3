import { SluiceError } from '../plugin/errors.js';
import { Type } from '../plugin/params.js';
import type { Categories } from './attribute-table.js';
import type { Column } from './column.js';
import type { EventLog } from './event-log.js';
import { Keys } from './keys.js';
import { requireAttribute } from './require.js';

/** The attributes that an analysis of time or people reads. */
export interface AttributeKeys {
  activityKey?: string;
  timeKey?: string;
  startKey?: string;
  resourceKey?: string;
}

/** The parameters that fill `AttributeKeys`. */
export const keyParams = {
  activityKey: Type.Optional(
    Type.String({ description: "The attribute of the activity. By default, the log's own activities." }),
  ),
  timeKey: Type.String({ default: Keys.time, description: 'The attribute of the time at which an event ended.' }),
  startKey: Type.String({
    default: Keys.start,
    description: 'The attribute of the start time. An event without one starts when it ends.',
  }),
  resourceKey: Type.String({ default: Keys.resource, description: 'The attribute of the resource.' }),
};

/** When each event started and ended, in milliseconds; NaN for one without a time. */
export interface EventSpans {
  readonly starts: Float64Array;
  readonly ends: Float64Array;
}

/** Reads what analyses of time and people need of a log. It throws if all events lack something, and warns if some do. */
export class EventFacts {
  constructor(
    readonly log: EventLog,
    private readonly keys: AttributeKeys,
    private readonly warn: (message: string) => void,
  ) {}

  activities(): Categories {
    const { activityKey } = this.keys;
    if (activityKey !== undefined) requireAttribute(this.log, 'event', activityKey);
    const log = activityKey === undefined ? this.log : this.log.with({ activityKeys: [activityKey] });
    return { names: log.activities, codes: log.activityCodes };
  }

  /** The code is -1 for an event without a resource. */
  resources(): Categories {
    return this.categories(this.keys.resourceKey ?? Keys.resource, 'resource', 'resourceKey');
  }

  /** The values of any attribute. `what` and `parameter` name it in messages. Empty text is no value. */
  categories(key: string, what: string, parameter: string): Categories {
    requireAttribute(this.log, 'event', key, `Name the one with the ${what} in ${parameter}=.`);
    const all = this.log.eventAttributes.categories(key);
    const blank = all.names.indexOf('');
    const get = (event: number): number => {
      const code = all.codes.get(event);
      return code === blank ? -1 : code - Number(code > blank);
    };
    const codes: Column = blank < 0 ? all.codes : { length: all.codes.length, get };
    let missing = 0;
    for (let event = 0; event < codes.length; event++) if (codes.get(event) < 0) missing++;
    this.leftOut(missing, what);
    return { names: all.names.filter((name) => name !== ''), codes };
  }

  /** An event that ends before it starts is reported, and taken to start when it ends. */
  spans(): EventSpans {
    const { log } = this;
    const { timeKey = Keys.time, startKey = Keys.start } = this.keys;
    requireAttribute(log, 'event', timeKey, 'Name the one with the times in timeKey=.');
    if (startKey !== Keys.start) requireAttribute(log, 'event', startKey);
    const [startColumn, endColumn] = [log.eventAttributes.times(startKey), log.eventAttributes.times(timeKey)];
    const ends = new Float64Array(log.eventCount);
    const starts = log.eventAttributes.has(startKey) ? new Float64Array(log.eventCount) : ends;
    let [missing, backward, firstBackward] = [0, 0, 0];
    for (let event = 0; event < ends.length; event++) {
      const end = endColumn.get(event);
      ends[event] = end;
      if (Number.isNaN(end)) missing++;
      if (starts === ends) continue;
      const start = startColumn.get(event);
      starts[event] = Number.isNaN(start) ? end : Math.min(start, end);
      if (start > end && backward++ === 0) firstBackward = event;
    }
    if (missing > 0 && missing === ends.length)
      throw new SluiceError(`"${timeKey}" holds no dates.\nName the attribute with the times in timeKey=.`);
    this.leftOut(missing, 'time');
    if (backward > 0) {
      const { id } = log.caseAt(caseOfEvent(log, firstBackward));
      this.warn(
        `Events that end before they start: ${backward}, the first in case ${id}. Each is taken to start when it ends.`,
      );
    }
    return { starts, ends };
  }

  private leftOut(count: number, what: string): void {
    if (count > 0) this.warn(`${count} of ${this.log.eventCount} events have no ${what}, and are left out.`);
  }
}

/** The index of the case that an event belongs to. */
export function caseOfEvent({ offsets, caseCount }: EventLog, event: number): number {
  let [low, high] = [0, caseCount - 1];
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (offsets.get(middle) <= event) low = middle;
    else high = middle - 1;
  }
  return low;
}
