// The inductive miner and its infrequent variant: Leemans, Fahland and van der Aalst, "Discovering block-structured
// process models from event logs" (2013), with the fall-throughs of Leemans's thesis (2017).
import { type EventLog, foldTree, type Monitor, ProcessTree, unmonitored } from 'sluice-pm/sdk';
import { type Cut, findCut } from './cuts.js';
import { type Division, fallThrough, flower } from './fall-throughs.js';
import { followsGraph, withoutRareEdges } from './follows-graph.js';
import { splitLog } from './split.js';
import { caseCount, type Sublog, sublogOf } from './sublog.js';

/** `imf` is the miner as published; `tuned` departs from it in three ways that give a better F-score. */
export type Method = 'tuned' | 'imf';

/** A sound model of the log. With `noise` 0 it replays every case; up to 1, it leaves out more of what is rare. */
export function discoverTree(
  log: EventLog,
  noise = 0,
  monitor: Monitor = unmonitored,
  method: Method = 'tuned',
): ProcessTree {
  const divide = method === 'imf' ? divideAsPublished : divideTuned;
  // Stacks of its own, because a log can nest as deep as it has activities.
  const pending: (Sublog | ProcessTree | ((trees: ProcessTree[]) => ProcessTree))[] = [];
  const trees: ProcessTree[] = [];
  pending.push(sublogOf(log.variants(), log.activities));
  for (let task = pending.pop(); task; task = pending.pop()) {
    monitor.checkpoint();
    const step = 'events' in task ? divide(task, noise, monitor) : task;
    if (typeof step === 'function') trees.push(step(trees));
    else if (step instanceof ProcessTree) trees.push(step);
    else {
      const [operator, arity] = [step.operator, step.children.length];
      pending.push((done) => ProcessTree.of(operator, done.splice(-arity)));
      for (const child of step.children.toReversed()) pending.push(child);
    }
  }
  return foldTree(trees[0]);
}

/** IMf as in chapter 6 of the thesis: the filter is used only where the whole graph has no cut. */
function divideAsPublished(log: Sublog, noise: number, monitor: Monitor): ProcessTree | Division {
  const cases = caseCount(log);
  if (cases === 0) return ProcessTree.tau;
  if (log.empty > 0 && log.empty >= noise * (cases + log.empty)) return optional(log);
  if (log.names.length === 1) {
    // The chance of stopping after each event, if the trace lengths were geometric: 0.5 where each has one event.
    const stopping = cases / (eventCount(log) + cases);
    return 0.5 - stopping <= noise ? ProcessTree.leaf(log.names[0]) : flower(log);
  }
  const graph = followsGraph(log);
  const cut = findCut(graph) ?? (noise > 0 ? findCut(withoutRareEdges(graph, noise)) : undefined);
  return cut ? divideAlong(log, cut) : fallThrough(log, graph, undefined, monitor);
}

function divideTuned(log: Sublog, noise: number, monitor: Monitor): ProcessTree | Division {
  const cases = caseCount(log);
  if (cases === 0) return ProcessTree.tau;
  if (log.empty > noise * (cases + log.empty)) return optional(log);
  if (log.names.length === 1) return repeats(log, cases, noise) ? flower(log) : ProcessTree.leaf(log.names[0]);
  const graph = followsGraph(log);
  const usual = noise > 0 ? withoutRareEdges(graph, noise) : undefined;
  const filteredCut = () => usual && findCut(usual);
  // No cut explains an empty trace, so a sublog with a few of them is known to need filtering.
  const cut = log.empty > 0 ? (filteredCut() ?? findCut(graph)) : (findCut(graph) ?? filteredCut());
  return cut ? divideAlong(log, cut) : fallThrough(log, graph, usual, monitor);
}

function optional(log: Sublog): Division {
  return { operator: 'choice', children: [ProcessTree.tau, { ...log, empty: 0 }] };
}

function divideAlong(log: Sublog, cut: Cut): Division {
  // A choice that no trace takes is no way to skip the others.
  const children = splitLog(log, cut).filter((part) => cut.operator !== 'choice' || part.counts.length > 0);
  return { operator: cut.operator, children };
}

/**
 * Whether more of the only activity's events are repetitions than noise explains. The bar is lower than for other
 * behaviour, because such a loop allows one more step only, while leaving it out fails every case that repeats.
 */
function repeats(log: Sublog, cases: number, noise: number): boolean {
  const events = eventCount(log);
  return events - cases > noise ** 2 * events;
}

function eventCount({ offsets, counts }: Sublog): number {
  return counts.reduce((sum, count, trace) => sum + count * (offsets[trace + 1] - offsets[trace]), 0);
}
