// Cuts above and follows models below: the log is cut only as far as it takes to part what runs side by side. Each
// part that is left becomes an automaton, which needs no block structure and may repeat an activity.
import { cutLog, type Sublog } from 'sluice-pm/plugins/inductive';
import { type Monitor, NetBuilder, type PetriNet, reduceNet } from 'sluice-pm/sdk';
import { addAutomaton } from '../automata/automaton.js';
import { usualPaths } from '../automata/follows.js';
import { type Goal, refine } from '../automata/refine.js';
import { findLanes } from './interleaving.js';

/** A sublog, and its parts if there is concurrency somewhere within it. */
interface Block {
  readonly log: Sublog;
  readonly operator?: 'choice' | 'sequence' | 'parallel' | 'loop';
  readonly parts: readonly Block[];
}

const DEEPEST = 12;
const MOST_LANE_SEARCHES = 16;
const EFFORT_PER_EVENT = 4000;
/** An edge must be taken by this share of the cases that pass its state. */
const RARE = 0.04;

/** A sound net; `undefined` if nothing in the log runs side by side. `noise` filters the graph that is cut. */
export function laneModel(log: Sublog, noise: number, monitor: Monitor): PetriNet | undefined {
  let searches = 0;
  const divide = (part: Sublog, depth: number): Block => {
    monitor.checkpoint();
    const whole = { log: part, parts: [] };
    if (part.names.length < 2 || depth > DEEPEST) return whole;
    let cut = cutLog(part, noise);
    if ((!cut || cut.operator === 'parallel') && searches++ < MOST_LANE_SEARCHES) {
      const lanes = findLanes(part, monitor);
      if (lanes) cut = { operator: 'parallel', parts: lanes };
    }
    if (!cut) return whole;
    const { operator } = cut;
    const taken = operator === 'choice' ? cut.parts.filter((each) => cases(each) > strayCases(log)) : cut.parts;
    const parts = taken.map((each) => divide(each, depth + 1));
    return operator === 'parallel' || parts.some((each) => each.operator) ? { log: part, operator, parts } : whole;
  };
  const root = divide(log, 0);
  if (!root.operator) return undefined;
  const net = new NetBuilder();
  const [source, sink] = [net.addPlace('source'), net.addPlace('sink')];
  addBlock(net, root, source, sink, monitor);
  return reduceNet(net.markInitial(source).markFinal(sink).build());
}

function cases({ counts, empty }: Sublog): number {
  return counts.reduce((sum, count) => sum + count, empty);
}

/** So many cases may do something by accident: 3 in 1,000. */
function strayCases(log: Sublog): number {
  return 0.003 * cases(log);
}

function addBlock(net: NetBuilder, { log, operator, parts }: Block, from: string, to: string, monitor: Monitor): void {
  const add = (part: Block, start: string, end: string) => addBlock(net, part, start, end, monitor);
  if (!operator) {
    const perEdge = Math.max(0.5, strayCases(log));
    const goal: Goal = ({ deviations, allowed, exits, edges }) =>
      -deviations - RARE * (allowed + exits) - perEdge * edges;
    const automaton = refine([usualPaths(log, RARE)], log, goal, EFFORT_PER_EVENT * log.events.length, monitor);
    addAutomaton(net, automaton, log.names, [from, to]);
    return;
  }
  if (log.empty > RARE * cases(log)) net.connect([from], null, [to]);
  if (operator === 'choice') for (const part of parts) add(part, from, to);
  else if (operator === 'sequence') {
    const places = [from, ...parts.slice(1).map(() => net.addPlace()), to];
    for (const [at, part] of parts.entries()) add(part, places[at], places[at + 1]);
  } else {
    const count = operator === 'loop' ? 1 : parts.length;
    const [starts, ends] = [0, 1].map(() => Array.from({ length: count }, () => net.addPlace()));
    net.connect([from], null, starts);
    net.connect(ends, null, [to]);
    for (const [at, part] of parts.entries()) {
      if (at < count) add(part, starts[at], ends[at]);
      else add(part, ends[0], starts[0]);
    }
  }
}
