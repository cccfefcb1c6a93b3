// The first steps of the split miner: the follows graph, its short loops and concurrency, and the filter.
import type { Sublog } from 'sluice-pm/plugins/inductive';

export interface Arc {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

/** The follows graph of a log. Activities keep their numbers; the two after them are the start and the end. */
export class FollowsCounts {
  readonly start: number;
  readonly end: number;
  readonly size: number;
  /** Without the self-loops. */
  readonly arcs: Arc[];
  readonly selfLoops = new Set<number>();
  private readonly counts = new Map<number, number>();
  private readonly returns = new Set<number>();

  constructor({ names, events, offsets, counts, empty }: Sublog) {
    [this.start, this.end, this.size] = [names.length, names.length + 1, names.length + 2];
    const add = (from: number, to: number, cases: number) => {
      if (from === to) this.selfLoops.add(from);
      else this.counts.set(from * this.size + to, this.count(from, to) + cases);
    };
    for (const [trace, cases] of counts.entries()) {
      const [first, last] = [offsets[trace], offsets[trace + 1] - 1];
      add(this.start, events[first], cases);
      add(events[last], this.end, cases);
      for (let at = first; at < last; at++) {
        add(events[at], events[at + 1], cases);
        if (at > first && events[at - 1] === events[at + 1]) this.returns.add(this.pair(events[at], events[at + 1]));
      }
    }
    if (empty > 0 || counts.length === 0) add(this.start, this.end, empty || 1);
    this.arcs = [...this.counts]
      .sort(([a], [b]) => a - b)
      .map(([key, count]) => ({ from: Math.floor(key / this.size), to: key % this.size, count }));
  }

  count(from: number, to: number): number {
    return this.counts.get(from * this.size + to) ?? 0;
  }

  /** One number for two activities, in either order. */
  pair(a: number, b: number): number {
    return Math.min(a, b) * this.size + Math.max(a, b);
  }

  /** Whether some case goes a, b, a or b, a, b, while neither repeats by itself. */
  isShortLoop(a: number, b: number): boolean {
    return this.returns.has(this.pair(a, b)) && !this.selfLoops.has(a) && !this.selfLoops.has(b);
  }

  /** The pairs that follow each other both ways about equally often, each with how often in all. */
  concurrentPairs(epsilon: number): Map<number, number> {
    const pairs = new Map<number, number>();
    for (const { from, to, count } of this.arcs) {
      const back = this.count(to, from);
      const isEven = back > 0 && Math.abs(count - back) / (count + back) < epsilon;
      if (isEven && !this.isShortLoop(from, to)) pairs.set(this.pair(from, to), count + back);
    }
    return pairs;
  }
}

/**
 * The arcs of the model. Concurrent activities lose their arcs to each other, and of two other opposite arcs the rarer
 * goes. Of the rest, those stay that lie on a node's widest path from the start or to the end, or are frequent enough.
 */
export function filteredArcs(graph: FollowsCounts, concurrent: ReadonlyMap<number, number>, eta: number): Arc[] {
  const pruned = new Set(
    graph.arcs.filter(
      ({ from, to, count }) =>
        !concurrent.has(graph.pair(from, to)) && (graph.isShortLoop(from, to) || count >= graph.count(to, from)),
    ),
  );
  const [mostIn, mostOut] = [new Float64Array(graph.size), new Float64Array(graph.size)];
  for (const { from, to, count } of pruned) {
    mostIn[to] = Math.max(mostIn[to], count);
    mostOut[from] = Math.max(mostOut[from], count);
  }
  const greatest = [...mostIn, ...mostOut].filter((count) => count > 0).sort((a, b) => a - b);
  const threshold = greatest[Math.ceil(eta * greatest.length) - 1] ?? 0;
  // An arc that was pruned gets a width below 1, so it comes back only for a node that would else be cut off.
  const width = (arc: Arc) => (pruned.has(arc) ? arc.count : 1 - 1 / (1 + arc.count));
  const needed = new Set([
    ...widestArcs(graph, graph.start, 'from', 'to', width),
    ...widestArcs(graph, graph.end, 'to', 'from', width),
  ]);
  return graph.arcs.filter((arc) => needed.has(arc) || (pruned.has(arc) && arc.count > threshold));
}

/** For each node, the last arc of the path from `root` whose narrowest arc is widest. Dijkstra's algorithm. */
function widestArcs(
  { arcs, size }: FollowsCounts,
  root: number,
  tail: 'from' | 'to',
  head: 'from' | 'to',
  width: (arc: Arc) => number,
): Arc[] {
  const leaving = Array.from({ length: size }, (): Arc[] => []);
  for (const arc of arcs) leaving[arc[tail]].push(arc);
  const capacity = new Float64Array(size);
  const best = new Map<number, Arc>();
  capacity[root] = Number.POSITIVE_INFINITY;
  for (const open = new Set([root]); open.size > 0; ) {
    let node = -1;
    for (const other of open) if (node < 0 || capacity[other] > capacity[node]) node = other;
    open.delete(node);
    for (const arc of leaving[node]) {
      const through = Math.min(capacity[node], width(arc));
      if (through <= capacity[arc[head]]) continue;
      capacity[arc[head]] = through;
      best.set(arc[head], arc);
      open.add(arc[head]);
    }
  }
  return [...best.values()];
}
