// Which events are one execution of their activity. "Schedule, start, complete" is three events and one execution.
import type { EventLog } from './event-log.js';
import { Keys } from './keys.js';

const START = /^(start(ed|ing)?|beg[iau]n|running|in[ _-]?progress|open\.running(\.inprogress)?)$/i;
/** The other transitions of the standard and the BPAF lifecycle models that complete no work. */
const NO_COMPLETION =
  /^(schedul(ed?|ing)|(re)?assign(ed)?|suspend(ed)?|resumed?|withdrawn?|(auto|manual)skip|(ate_|pi_)?abort(ed)?|cancel(l?ed)?|terminated|open(\..+)?|closed\.cancelled(\..+)?)$/i;

/** Tells whether an event, by its index, only marks the start of work. It is `undefined` if none does. */
export function startsOf(log: EventLog): ((event: number) => boolean) | undefined {
  const { names, codes } = log.eventAttributes.categories(Keys.lifecycle);
  const isStart = names.map((name) => START.test(name.trim()));
  return isStart.includes(true) ? (event) => isStart[codes.get(event)] === true : undefined;
}

/**
 * Tells whether an event, by its index, completes its activity. It is `undefined` if every event counts: none has another
 * transition, or all have, as in a log of starts alone.
 */
export function executionsOf(log: EventLog): ((event: number) => boolean) | undefined {
  const { names, codes } = log.eventAttributes.categories(Keys.lifecycle);
  const isPart = names.map((name) => START.test(name.trim()) || NO_COMPLETION.test(name.trim()));
  if (!isPart.includes(true)) return undefined;
  const completes = (event: number): boolean => !isPart[codes.get(event)];
  for (let event = 0; event < log.eventCount; event++) if (completes(event)) return completes;
  return undefined;
}

/** Counts the executions after the first of each activity, among the events from `first` up to `end`. */
export function repeatCounter(log: EventLog, only?: readonly number[]): (first: number, end: number) => number {
  const { activityCodes } = log;
  const completes = executionsOf(log);
  const seenIn = new Float64Array(log.activities.length);
  let visit = 0;
  return (first, end) => {
    let repeats = 0;
    visit++;
    for (let event = first; event < end; event++) {
      const code = activityCodes.get(event);
      if ((completes && !completes(event)) || (only && !only.includes(code))) continue;
      if (seenIn[code] === visit) repeats++;
      seenIn[code] = visit;
    }
    return repeats;
  };
}
