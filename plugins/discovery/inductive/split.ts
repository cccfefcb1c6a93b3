// Splits a log along a cut. Events that break the cut, which only a filtered graph lets through, are left out,
// as in Leemans, Fahland and van der Aalst, "Discovering block-structured process models from event logs
// containing infrequent behaviour" (2013).
import type { Cut } from './cuts.js';
import { partIndex } from './sequence-cut.js';
import { type Sublog, SublogBuilder } from './sublog.js';

/** Hands the events from `start` up to `end`, which `count` cases follow, to the sublogs of the parts. */
type Splitter = (into: Target, start: number, end: number, count: number) => void;

interface Target {
  readonly events: Int32Array;
  readonly partOf: Int32Array;
  readonly sublogs: readonly SublogBuilder[];
}

const SPLITTERS: Readonly<Record<Cut['operator'], Splitter>> = {
  choice: splitChoice,
  sequence: splitSequence,
  parallel: splitParallel,
  loop: splitLoop,
};

/** A sublog for each part of the cut. */
export function splitLog({ names, events, offsets, counts }: Sublog, { operator, parts }: Cut): Sublog[] {
  const into = { events, partOf: partIndex(parts, names.length), sublogs: parts.map(() => new SublogBuilder(names)) };
  const split = SPLITTERS[operator];
  for (let trace = 0; trace < counts.length; trace++) split(into, offsets[trace], offsets[trace + 1], counts[trace]);
  return into.sublogs.map((sublog) => sublog.finish());
}

function project({ events, partOf, sublogs }: Target, part: number, start: number, end: number, count: number): void {
  const sublog = sublogs[part];
  for (let i = start; i < end; i++) if (partOf[events[i]] === part) sublog.add(events[i]);
  sublog.endTrace(count);
}

/** The trace goes to the part that has most of its events. */
function splitChoice(into: Target, start: number, end: number, count: number): void {
  const votes = into.sublogs.map(() => 0);
  let best = 0;
  for (let i = start; i < end; i++) {
    const part = into.partOf[into.events[i]];
    if (++votes[part] > votes[best]) best = part;
  }
  project(into, best, start, end, count);
}

/** Each part ends where its own events most outweigh those of later parts; on a tie, it keeps its own. */
function splitSequence(into: Target, start: number, end: number, count: number): void {
  const { events, partOf, sublogs } = into;
  let from = start;
  for (let part = 0; part < sublogs.length; part++) {
    let to = part === sublogs.length - 1 ? end : from;
    // It stops once the events that are left could not make up for what it has lost.
    for (let i = to, gain = 0, best = 0; i < end && gain + end - i >= best; i++) {
      const owner = partOf[events[i]];
      if (owner > part) gain--;
      else if (owner === part && ++gain >= best) {
        best = gain;
        to = i + 1;
      }
    }
    project(into, part, from, to, count);
    from = to;
  }
}

function splitParallel({ events, partOf, sublogs }: Target, start: number, end: number, count: number): void {
  for (let i = start; i < end; i++) sublogs[partOf[events[i]]].add(events[i]);
  for (const sublog of sublogs) sublog.endTrace(count);
}

/** A trace that starts or ends on the way back gets an empty body there. */
function splitLoop({ events, partOf, sublogs }: Target, start: number, end: number, count: number): void {
  let current = 0;
  for (let i = start; i < end; i++) {
    const part = partOf[events[i]];
    if (part !== current) sublogs[current].endTrace(count);
    current = part;
    sublogs[part].add(events[i]);
  }
  sublogs[current].endTrace(count);
  if (current !== 0) sublogs[0].endTrace(count);
}
