// What the miner does when no cut applies, in the order of Leemans, "Robust process mining with guarantees" (2017).
import { type Monitor, type Operator, ProcessTree } from 'sluice-pm/sdk';
import { findCut } from './cuts.js';
import { type FollowsGraph, graphsWithoutOne } from './follows-graph.js';
import { splitLog } from './split.js';
import { type Sublog, SublogBuilder } from './sublog.js';

/** An operator whose children are known already, or still to be mined from a sublog. */
export interface Division {
  readonly operator: Operator;
  readonly children: readonly (Sublog | ProcessTree)[];
}

/** `usual` is the graph without its noise, if there is any. */
export function fallThrough(
  log: Sublog,
  graph: FollowsGraph,
  usual: FollowsGraph | undefined,
  monitor: Monitor,
): Division {
  return (
    setAside(log, activityOncePerTrace(log) ?? activityHidingCut(log, graph, monitor)) ??
    // One odd case makes an activity a start or an end, and would break up every other case there.
    (usual && strictTauLoop(log, usual)) ??
    strictTauLoop(log, graph) ??
    tauLoop(log, (_, after) => graph.starts[after] > 0) ??
    flower(log)
  );
}

function activityOncePerTrace({ names, events, offsets, counts }: Sublog): number | undefined {
  // An activity stays a candidate while it has been seen as often as there have been traces.
  const seen = new Int32Array(names.length);
  for (let trace = 0; trace < counts.length; trace++) {
    for (let i = offsets[trace]; i < offsets[trace + 1]; i++)
      seen[events[i]] = seen[events[i]] === trace ? trace + 1 : -1;
  }
  const activity = seen.indexOf(counts.length);
  return activity < 0 ? undefined : activity;
}

function activityHidingCut(log: Sublog, graph: FollowsGraph, monitor: Monitor): number | undefined {
  for (const [activity, rest] of graphsWithoutOne(log, graph)) {
    monitor.checkpoint();
    if (findCut(rest)) return activity;
  }
  return undefined;
}

/** Puts one activity in parallel with all the others. */
function setAside(log: Sublog, activity: number | undefined): Division | undefined {
  if (activity === undefined) return undefined;
  const parts = [[activity], [...log.names.keys()].filter((other) => other !== activity)];
  return { operator: 'parallel', children: splitLog(log, { operator: 'parallel', parts }) };
}

function strictTauLoop(log: Sublog, { starts, ends }: FollowsGraph): Division | undefined {
  return tauLoop(log, (before, after) => ends[before] > 0 && starts[after] > 0);
}

/** Breaks traces wherever the process seems to start again. */
function tauLoop(log: Sublog, restarts: (before: number, after: number) => boolean): Division | undefined {
  const { names, events, offsets, counts } = log;
  const rounds = new SublogBuilder(names);
  let found = false;
  for (let trace = 0; trace < counts.length; trace++) {
    for (let i = offsets[trace]; i < offsets[trace + 1]; i++) {
      if (i > offsets[trace] && restarts(events[i - 1], events[i])) {
        rounds.endTrace(counts[trace]);
        found = true;
      }
      rounds.add(events[i]);
    }
    rounds.endTrace(counts[trace]);
  }
  return found ? { operator: 'loop', children: [rounds.finish(), ProcessTree.tau] } : undefined;
}

/** Any of the activities, once or more. */
export function flower({ names }: Sublog): Division {
  return { operator: 'loop', children: [ProcessTree.of('choice', names), ProcessTree.tau] };
}
