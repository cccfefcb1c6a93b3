import { CutScreen } from './cut-screen.js';
import type { Sublog } from './sublog.js';

/** Which activities directly follow each other, and which start and end a trace. */
export interface FollowsGraph {
  /** The activities in play, ascending; the others have no edges. */
  readonly nodes: readonly number[];
  readonly successors: readonly (readonly number[])[];
  /** For each activity, how many cases start with it, and end with it. */
  readonly starts: ArrayLike<number>;
  readonly ends: ArrayLike<number>;
}

/** A graph that also knows how often each edge is taken. */
export interface CountedGraph extends FollowsGraph {
  /** In the shape of `successors`. */
  readonly counts: readonly (readonly number[])[];
}

export function followsGraph({ names, events, offsets, counts }: Sublog): CountedGraph {
  const size = names.length;
  const [starts, ends] = [new Float64Array(size), new Float64Array(size)];
  // An array with few of its elements set is kept sparse, so thousands of activities need no square table.
  const tallies = names.map((): number[] => (size <= 256 ? new Array(size).fill(0) : []));
  for (let trace = 0; trace < counts.length; trace++) {
    starts[events[offsets[trace]]] += counts[trace];
    ends[events[offsets[trace + 1] - 1]] += counts[trace];
    tallyTrace(tallies, events, offsets[trace], offsets[trace + 1], counts[trace]);
  }
  const successors = tallies.map((row) =>
    Object.keys(row)
      .map(Number)
      .filter((to) => row[to] > 0),
  );
  const edgeCounts = successors.map((row, from) => row.map((to) => tallies[from][to]));
  return { nodes: [...names.keys()], successors, counts: edgeCounts, starts, ends };
}

function tallyTrace(tallies: number[][], events: Int32Array, start: number, end: number, count: number): void {
  for (let i = start + 1; i < end; i++) {
    const row = tallies[events[i - 1]];
    row[events[i]] = (row[events[i]] ?? 0) + count;
  }
}

/** Without the ways out of an activity, ending included, and the starts, that are rarer than `noise` times the commonest. */
export function withoutRareEdges(
  { nodes, successors, counts, starts, ends }: CountedGraph,
  noise: number,
): FollowsGraph {
  const least = counts.map((row, from) => noise * row.reduce((a, b) => Math.max(a, b), ends[from]));
  const leastStart = noise * nodes.reduce((most, node) => Math.max(most, starts[node]), 0);
  return {
    nodes,
    successors: successors.map((row, from) => row.filter((_, edge) => counts[from][edge] > least[from])),
    starts: Array.from(starts, (count) => (count >= leastStart ? count : 0)),
    ends: Array.from(ends, (count, node) => (count > least[node] ? count : 0)),
  };
}

/**
 * For each activity, the graph that the log would have without it, unless that clearly has no cut. One pass over the log
 * serves them all.
 */
export function* graphsWithoutOne({ events, offsets }: Sublog, graph: FollowsGraph): Generator<[number, FollowsGraph]> {
  // A run of one activity joins what is before it to what is after it; `edge` stands for either end of the trace.
  const edge = graph.successors.length;
  const bridges = graph.successors.map(() => new Set<number>());
  for (let trace = 0; trace + 1 < offsets.length; trace++) {
    const end = offsets[trace + 1];
    for (let i = offsets[trace], before = edge; i < end; i++) {
      const after = i + 1 < end ? events[i + 1] : edge;
      if (after === events[i]) continue;
      bridges[events[i]].add(before * (edge + 1) + after);
      before = events[i];
    }
  }
  const screen = new CutScreen(graph);
  for (const left of graph.nodes) {
    const pairs = Array.from(
      bridges[left],
      (bridge) => [Math.floor(bridge / (edge + 1)), bridge % (edge + 1)] as const,
    );
    if (
      !screen.mayHaveCut(
        left,
        pairs.filter((pair) => !pair.includes(edge)),
      )
    )
      continue;
    const successors = graph.successors.map((row, from) => (from === left ? [] : row.filter((to) => to !== left)));
    const [starts, ends] = [Array.from(graph.starts), Array.from(graph.ends)];
    starts[left] = ends[left] = 0;
    for (const [from, to] of pairs) {
      if (from === edge && to !== edge) starts[to] = 1;
      else if (from !== edge && to === edge) ends[from] = 1;
      else if (from !== edge && !successors[from].includes(to)) successors[from].push(to);
    }
    yield [left, { nodes: graph.nodes.filter((node) => node !== left), successors, starts, ends }];
  }
}
