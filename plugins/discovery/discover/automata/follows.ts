// Directly-follows models: Leemans, Poppe and Wynn, "Directly follows-based process mining: exploration & a case
// study" (2019). State 0 is the start, and state a + 1 means that activity a has just happened.
import type { Sublog } from 'sluice-pm/plugins/inductive';
import { type Monitor, unmonitored } from 'sluice-pm/sdk';
import { type Automaton, END, trimmed } from './automaton.js';

interface Edge {
  readonly state: number;
  readonly label: number;
  /** How often the cases that are still kept take it. */
  count: number;
  /** The traces that take it, each once. */
  readonly traces: number[];
}

/** The edges of a log, and the traces that take each. The empty trace has the number after the last. */
class Edges {
  readonly all: Edge[] = [];
  readonly cases: readonly number[];
  private readonly byState: Map<number, Edge>[];

  constructor(
    private readonly log: Sublog,
    monitor: Monitor,
  ) {
    this.cases = log.empty > 0 ? [...log.counts, log.empty] : log.counts;
    this.byState = Array.from({ length: log.names.length + 1 }, () => new Map());
    for (const [trace, cases] of this.cases.entries()) {
      monitor.checkpoint();
      this.along(trace, (edge) => {
        edge.count += cases;
        if (edge.traces.at(-1) !== trace) edge.traces.push(trace);
      });
    }
  }

  along(trace: number, visit: (edge: Edge) => void): void {
    const { events, offsets } = this.log;
    const end = offsets[trace + 1] ?? offsets[trace];
    for (let at = offsets[trace], state = 0; at <= end; state = events[at++] + 1) {
      const label = at < end ? events[at] : END;
      let edge = this.byState[state].get(label);
      if (!edge) {
        edge = { state, label, count: 0, traces: [] };
        this.byState[state].set(label, edge);
        this.all.push(edge);
      }
      visit(edge);
    }
  }

  automaton(keep: (edge: Edge) => boolean): Automaton {
    const states = this.byState.map((_, id) => ({ id, edges: new Map<number, number>() }));
    for (const { state, label } of this.all.filter(keep).sort(byName)) {
      states[state].edges.set(label, label === END ? END : label + 1);
    }
    return trimmed(states) ?? [{ id: 0, edges: new Map([[END, END]]) }];
  }
}

const byName = (a: Edge, b: Edge) => a.state - b.state || a.label - b.label;

/**
 * Takes out the rarest edge with all the cases that use it, again and again, and stops before more than the share
 * `noise` of the cases would be gone. The model replays all the others.
 */
export function followsModel(log: Sublog, noise: number, monitor: Monitor = unmonitored): Automaton {
  const edges = new Edges(log, monitor);
  const total = edges.cases.reduce((sum, cases) => sum + cases, 0);
  const isGone = new Uint8Array(edges.cases.length);
  // The small term undoes rounding: 0.29 × 100 is just under 29.
  let spare = Math.min(total - 1, Math.floor(noise * total + 1e-9));
  for (let left = edges.all.toSorted(byName); left.length > 0; left = left.filter(({ count }) => count > 0)) {
    monitor.checkpoint();
    const least = left.reduce((lowest, { count }) => Math.min(lowest, count), Number.POSITIVE_INFINITY);
    for (const rare of left.filter(({ count }) => count === least)) {
      const traces = rare.traces.filter((trace) => !isGone[trace]);
      spare -= traces.reduce((sum, trace) => sum + edges.cases[trace], 0);
      if (spare < 0) return edges.automaton(({ count }) => count > 0);
      for (const trace of traces) {
        isGone[trace] = 1;
        edges.along(trace, (edge) => {
          edge.count -= edges.cases[trace];
        });
      }
    }
  }
  return edges.automaton(() => false);
}

/**
 * Keeps the edges that take at least `share` of what leaves their state, and those of the most frequent trace. Unlike
 * `followsModel`, it finds the usual paths of a log in which nearly every case does something rare.
 */
export function usualPaths(log: Sublog, share: number): Automaton {
  const edges = new Edges(log, unmonitored);
  const leaving = new Float64Array(log.names.length + 1);
  for (const { state, count } of edges.all) leaving[state] += count;
  const usual = new Set(edges.all.filter(({ state, count }) => count >= share * leaving[state]));
  // Among equally frequent traces, the one with the fewest unusual edges.
  const oddness = edges.cases.map(() => 0);
  for (const edge of edges.all) if (!usual.has(edge)) for (const trace of edge.traces) oddness[trace]++;
  const [commonest] = [...edges.cases.keys()].sort(
    (a, b) => edges.cases[b] - edges.cases[a] || oddness[a] - oddness[b],
  );
  if (commonest !== undefined) edges.along(commonest, (edge) => usual.add(edge));
  return edges.automaton((edge) => usual.has(edge));
}
