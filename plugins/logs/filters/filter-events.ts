import { compileOn } from 'sluice-pm/plugins/expressions';
import { type EventLog, Keys, requireAttribute, timeWindow, UsageError } from 'sluice-pm/sdk';
import { activityCodes, type Test, type ValueCondition, valueTest, type Warn, type Window } from './conditions.js';

export interface EventFilter extends ValueCondition, Window {
  attribute?: string;
  where?: string;
  keep: boolean;
}

/** The events that meet all the conditions, or with `keep` false the others. */
export function filterEvents(log: EventLog, filter: EventFilter, warn: Warn): EventLog {
  const { attribute, values, keep } = filter;
  const tests: Test[] = [];
  if (attribute !== undefined) {
    requireAttribute(log, 'event', attribute);
    tests.push(valueTest(log.eventAttributes, attribute, filter, warn));
  } else if ((filter.min ?? filter.max) !== undefined) {
    throw new UsageError('min and max need attribute=.');
  } else if (values) {
    const [wanted, codes] = [new Set(activityCodes(log, values, warn)), log.activityCodes];
    tests.push((event) => wanted.has(codes.get(event)));
  }
  const bounds = timeWindow(filter);
  if (bounds) {
    requireAttribute(log, 'event', Keys.time);
    const { times, startTimes } = log;
    tests.push((event) => startTimes.get(event) >= bounds[0] && times.get(event) < bounds[1]);
  }
  if (filter.where !== undefined) {
    const holds = compileOn(log, filter.where, { level: 'event', condition: true, warn });
    // Events are tested in their order.
    let index = 0;
    tests.push((event) => {
      while (log.offsets.get(index + 1) <= event) index++;
      return holds(index, event) === true;
    });
  }
  if (tests.length === 0) throw new UsageError('It needs a condition, such as values=, attribute= or from=.');
  return log.filterEvents((event) => tests.every((test) => test(event)) === keep);
}
