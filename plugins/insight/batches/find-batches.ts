// Batches as Martin et al. (2015) tell them apart: simultaneous, at the start, at the end, sequential and concurrent.
import type { Categories, EventFacts, EventLog, EventSpans, Monitor } from 'sluice-pm/sdk';
import { Batches, type BatchRanges, KINDS } from './batches.js';

export interface BatchOptions {
  mergeDistance: number;
  minSize: number;
}

export function findBatches(facts: EventFacts, { mergeDistance, minSize }: BatchOptions, monitor: Monitor): Batches {
  const spans = facts.spans();
  const [activities, resources] = [facts.activities(), facts.resources()];
  const { events, offsets } = groupEvents(activities, resources, spans.ends);
  const { clock } = facts.log;
  const isNear = (end: number, start: number) => clock.seconds(end, start) <= mergeDistance;
  const summary = { simultaneous: 0, start: 0, end: 0, sequential: 0, concurrent: 0 };
  const groups: BatchRanges['groups'][number][] = [];
  for (let group = 0; group + 1 < offsets.length; group++) {
    monitor.checkpoint();
    const [first, stop] = [offsets[group], offsets[group + 1]];
    sortByTime(events.subarray(first, stop), spans);
    const ranges = rangesOf(events, first, stop, spans, isNear, minSize);
    for (let at = 2; at < ranges.length; at += 3) summary[KINDS[ranges[at]]]++;
    const [activity, resource] = [activities, resources].map(({ names, codes }) => names[codes.get(events[first])]);
    if (ranges.length > 0) groups.push({ activity, resource, ranges });
  }
  groups.sort((a, b) => b.ranges.length - a.ranges.length);
  return new Batches(summary, facts.log, { events, ...spans, groups });
}

/** The events that have a resource and a time, grouped by activity and resource. */
function groupEvents(
  activities: Categories,
  resources: Categories,
  ends: Float64Array,
): { events: Int32Array; offsets: number[] } {
  const groupOf = new Int32Array(ends.length).fill(-1);
  const [numbers, sizes] = [new Map<number, number>(), [] as number[]];
  for (let event = 0; event < ends.length; event++) {
    const resource = resources.codes.get(event);
    if (resource < 0 || Number.isNaN(ends[event])) continue;
    const key = activities.codes.get(event) * resources.names.length + resource;
    let group = numbers.get(key);
    if (group === undefined) {
      group = sizes.push(0) - 1;
      numbers.set(key, group);
    }
    groupOf[event] = group;
    sizes[group]++;
  }
  const offsets = [0];
  for (const size of sizes) offsets.push(offsets[offsets.length - 1] + size);
  const [events, next] = [new Int32Array(offsets[sizes.length]), Int32Array.from(offsets)];
  for (let event = 0; event < ends.length; event++) if (groupOf[event] >= 0) events[next[groupOf[event]]++] = event;
  return { events, offsets };
}

/** By start, then end. Where a time and a position fit one number, the built-in sort of numbers is several times as quick. */
function sortByTime(events: Int32Array, { starts, ends }: EventSpans): void {
  const { length } = events;
  const keys = new Float64Array(length);
  let fits = starts === ends;
  for (let at = 0; at < length && fits; at++) {
    keys[at] = (starts[events[at]] - starts[events[0]]) * length + at;
    fits = Number.isSafeInteger(keys[at]) && Math.abs(keys[at]) < 2 ** 52;
  }
  if (!fits) {
    events.sort((a, b) => starts[a] - starts[b] || ends[a] - ends[b] || a - b);
    return;
  }
  keys.sort();
  const before = events.slice();
  for (let at = 0; at < length; at++) events[at] = before[keys[at] - Math.floor(keys[at] / length) * length];
}

function rangesOf(
  events: Int32Array,
  first: number,
  stop: number,
  { starts, ends }: EventSpans,
  isNear: (end: number, start: number) => boolean,
  minSize: number,
): Int32Array {
  const ranges: number[] = [];
  for (let from = first, to = first + 1; from < stop; from = to++) {
    const head = events[from];
    let latest = ends[head];
    let sameStart = true;
    let sameEnd = true;
    let chained = true;
    for (; to < stop && isNear(latest, starts[events[to]]); to++) {
      const event = events[to];
      sameStart &&= starts[event] === starts[head];
      sameEnd &&= ends[event] === ends[head];
      chained &&= starts[event] === ends[events[to - 1]];
      if (ends[event] > latest) latest = ends[event];
    }
    if (to - from >= minSize) ranges.push(from, to, sameStart ? (sameEnd ? 0 : 1) : sameEnd ? 2 : chained ? 3 : 4);
  }
  return Int32Array.from(ranges);
}

/** The log, with `batch`, `batch_kind` and `batch_size` on the events of each batch. The numbers are those of the table. */
export function annotateBatches(log: EventLog, batches: Batches): EventLog {
  const all = batches.groups.flatMap((group) => group.batches);
  const numberOf = new Int32Array(log.eventCount);
  for (const [at, { events }] of all.entries()) for (const { index } of events) numberOf[index] = at + 1;
  return log.edit({
    event(draft, { index }) {
      const batch = all[numberOf[index] - 1];
      draft.set('batch', batch && numberOf[index]);
      draft.set('batch_kind', batch?.kind);
      draft.set('batch_size', batch?.events.length);
    },
  });
}
