// The first part of each case, for `within` and `before`.
import { observedTimes } from 'sluice-pm/experimental';
import { ColumnBuilder, type EventLog } from 'sluice-pm/sdk';

/** Tells whether a case's prefix ends before an event. Both go by their index in the log. */
export type Stop = (caseIndex: number, event: number) => boolean;

/** Stops at the first event that starts more than some seconds after its case did. */
export function stopAfter(log: EventLog, seconds: number): Stop {
  const { starts } = observedTimes(log);
  const { startTimes, clock } = log;
  return (index, event) => clock.seconds(starts[index], startTimes.get(event)) > seconds;
}

/** The same cases, each with only its events before the first stop. */
export function prefixesOf(log: EventLog, stops: Stop): EventLog {
  const events = new ColumnBuilder();
  const offsets = new ColumnBuilder();
  offsets.push(0);
  for (let index = 0; index < log.caseCount; index++) {
    const end = log.offsets.get(index + 1);
    for (let event = log.offsets.get(index); event < end && !stops(index, event); event++) events.push(event);
    offsets.push(events.length);
  }
  return log.with({ eventAttributes: log.eventAttributes.select(events.finish()), offsets: offsets.finish() });
}
