// The cuts of a directly-follows graph, after Leemans, "Robust process mining with guarantees" (2017), chapter 6.
import { reversed, weakComponents } from 'sluice-pm/experimental';
import type { FollowsGraph } from './follows-graph.js';
import { sequenceParts } from './sequence-cut.js';

/** An operator, and the activities of each of its children. */
export interface Cut {
  readonly operator: 'choice' | 'sequence' | 'parallel' | 'loop';
  readonly parts: readonly (readonly number[])[];
}

/** The first cut that splits the graph. */
export function findCut(graph: FollowsGraph): Cut | undefined {
  return (
    cutOf('choice', weakComponents(graph.successors, graph.nodes)) ??
    cutOf('sequence', sequenceParts(graph)) ??
    cutOf('parallel', parallelParts(graph)) ??
    cutOf('loop', loopParts(graph))
  );
}

function cutOf(operator: Cut['operator'], parts: Cut['parts']): Cut | undefined {
  return parts.length > 1 ? { operator, parts } : undefined;
}

/** Activities of different parts follow each other both ways, and each part can start and end a trace. */
function parallelParts(graph: FollowsGraph): number[][] {
  const whole: number[][] = [];
  const [starting, ending, inner]: number[][][] = [[], [], []];
  for (const group of interleavedGroups(graph)) {
    const [starts, ends] = [group.some((node) => graph.starts[node]), group.some((node) => graph.ends[node])];
    (starts ? (ends ? whole : starting) : ends ? ending : inner).push(group);
  }
  while (starting.length > 0 && ending.length > 0) whole.push([...(starting.pop() ?? []), ...(ending.pop() ?? [])]);
  return whole.map((part, index) => (index === 0 ? [part, ...starting, ...ending, ...inner].flat() : part));
}

/** The components of the graph that joins two activities unless each follows the other. */
function interleavedGroups({ nodes, successors }: FollowsGraph): number[][] {
  const predecessors = reversed(successors);
  const [follows, both] = [new Int32Array(successors.length).fill(-1), new Int32Array(successors.length).fill(-1)];
  const groups: number[][] = [];
  let left = nodes;
  while (left.length > 0) {
    const group = [left[0]];
    left = left.slice(1);
    for (const node of group) {
      for (const next of successors[node]) follows[next] = node;
      for (const previous of predecessors[node]) if (follows[previous] === node) both[previous] = node;
      for (const other of left) if (both[other] !== node) group.push(other);
      left = left.filter((other) => both[other] === node);
    }
    groups.push(group);
  }
  return groups;
}

/** The body holds every start and end. A way back is entered from all the ends only, and leads to all the starts only. */
function loopParts({ nodes, successors, starts, ends }: FollowsGraph): number[][] {
  const predecessors = reversed(successors);
  const isRim = (node: number) => starts[node] > 0 || ends[node] > 0;
  const touchesAllOrNone = (neighbours: readonly number[], wanted: ArrayLike<number>, count: number) => {
    const rim = neighbours.filter(isRim);
    return rim.length === 0 || (rim.length === count && rim.every((node) => wanted[node] > 0));
  };
  const [startCount, endCount] = [starts, ends].map((wanted) => nodes.filter((node) => wanted[node] > 0).length);
  const inner = nodes.filter((node) => !isRim(node));
  const waysBack = weakComponents(successors, inner).filter((group) =>
    group.every(
      (node) =>
        touchesAllOrNone(predecessors[node], ends, endCount) && touchesAllOrNone(successors[node], starts, startCount),
    ),
  );
  const redo = new Set(waysBack.flat());
  return [nodes.filter((node) => !redo.has(node)), [...redo]].filter((part) => part.length > 0);
}
