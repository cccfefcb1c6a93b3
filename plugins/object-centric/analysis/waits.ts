// How long events wait for their last object: the synchronisation time of Park, Adams and van der Aalst, "OPerA:
// object-centric performance analysis" (2022). An object is ready for an event once its event before is done.
import { durationFormat } from 'sluice-pm/experimental';
import { type Monitor, Table, unmonitored } from 'sluice-pm/sdk';
import type { Ocel } from '../log/ocel.js';

/** The events of one activity that have two or more objects with an earlier event. */
export interface ObjectWait {
  readonly activity: string;
  readonly events: number;
  /** From when the first object was ready to when the last was. */
  readonly meanSeconds: number;
  readonly maxSeconds: number;
  /** The mean time from when the last object was ready to the event. */
  readonly afterSeconds: number;
  /** The type that most often came last, and in what share of the events that waited. */
  readonly lastType: string | null;
  readonly lastShare: number | null;
}

/** For each activity that joins objects, how long the first waits for the last. The longest wait is first. */
export class ObjectWaits extends Table<ObjectWait> {
  static override readonly typeId: string = 'sluice/ObjectWaits';
}

export function objectWaits(ocel: Ocel, monitor: Monitor = unmonitored): ObjectWaits {
  const { activities, types, times, eventCount, clock } = ocel;
  const [first, last] = [
    new Float64Array(eventCount).fill(Number.MAX_VALUE),
    new Float64Array(eventCount).fill(-Number.MAX_VALUE),
  ];
  const [arrivals, lastType] = [new Int32Array(eventCount), new Int32Array(eventCount)];
  for (let object = 0; object < ocel.objectCount; object++) {
    monitor.checkpoint();
    const history = ocel.historyOf(object);
    for (let at = 1; at < history.length && !Number.isNaN(times.get(history[at])); at++) {
      const [event, ready] = [history[at], times.get(history[at - 1])];
      arrivals[event]++;
      first[event] = Math.min(first[event], ready);
      if (ready > last[event]) [last[event], lastType[event]] = [ready, types.codes.get(object)];
    }
  }
  const sums = activities.names.map((activity) => ({
    activity,
    events: 0,
    wait: 0,
    most: 0,
    after: 0,
    late: types.names.map(() => 0),
  }));
  for (let event = 0; event < eventCount; event++) {
    if (arrivals[event] < 2) continue;
    const [sum, wait] = [sums[activities.codes.get(event)], clock.seconds(first[event], last[event])];
    sum.events++;
    sum.wait += wait;
    sum.most = Math.max(sum.most, wait);
    sum.after += clock.seconds(last[event], times.get(event));
    if (wait > 0) sum.late[lastType[event]]++;
  }
  const rows = sums
    .filter(({ events }) => events > 0)
    .map(({ activity, events, wait, most, after, late }): ObjectWait => {
      const [latest, waited] = [Math.max(...late), late.reduce((a, b) => a + b)];
      const culprit =
        waited > 0
          ? { lastType: types.names[late.indexOf(latest)], lastShare: latest / waited }
          : { lastType: null, lastShare: null };
      return {
        activity,
        events,
        meanSeconds: wait / events,
        maxSeconds: most,
        afterSeconds: after / events,
        ...culprit,
      };
    });
  return new ObjectWaits(
    rows.sort((a, b) => b.meanSeconds - a.meanSeconds),
    [
      { key: 'activity', label: 'Activity' },
      { key: 'events', label: 'Events' },
      { key: 'meanSeconds', label: 'Mean wait', format: durationFormat(ocel.clock) },
      { key: 'maxSeconds', label: 'Longest', format: durationFormat(ocel.clock) },
      { key: 'afterSeconds', label: 'Then until the event', format: durationFormat(ocel.clock) },
      { key: 'lastType', label: 'Most often last' },
      { key: 'lastShare', label: 'In', format: 'percent' },
    ],
  );
}
