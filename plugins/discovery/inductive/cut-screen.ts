// A quick test of whether a graph could have a cut once an activity is left out. With hundreds of activities, building
// each such graph and searching it takes seconds, and nearly all of them have none.
import { type Adjacency, reversed } from 'sluice-pm/experimental';

interface Graph {
  readonly nodes: readonly number[];
  readonly successors: Adjacency;
  readonly starts: ArrayLike<number>;
  readonly ends: ArrayLike<number>;
}

export class CutScreen {
  private readonly predecessors: Adjacency;
  private readonly mostSuccessors: number;
  private readonly endCount: number;
  /** For each activity, how many end activities lead straight to it. */
  private readonly afterEnds: number[];

  constructor(private readonly graph: Graph) {
    this.predecessors = reversed(graph.successors);
    this.mostSuccessors = graph.successors.reduce((most, row) => Math.max(most, row.length), 0);
    this.endCount = graph.nodes.filter((node) => graph.ends[node] > 0).length;
    this.afterEnds = this.predecessors.map((row) => row.filter((node) => graph.ends[node] > 0).length);
  }

  /** `false` only if there is no cut without the activity `left`, where `bridges` are the edges that take its place. */
  mayHaveCut(left: number, bridges: readonly (readonly [from: number, to: number])[]): boolean {
    const { nodes, successors, starts, ends } = this.graph;
    const [onward, back] = [new Map<number, number[]>(), new Map<number, number[]>()];
    for (const [from, to] of bridges) {
      onward.get(from)?.push(to) ?? onward.set(from, [to]);
      back.get(to)?.push(from) ?? back.set(to, [from]);
    }
    // In a parallel cut, an activity of the smallest part leads to half of all the activities.
    const mostBridges = [...onward.values()].reduce((most, row) => Math.max(most, row.length), 0);
    if (2 * (this.mostSuccessors + mostBridges) >= nodes.length - 1) return true;
    // In a loop cut, all the ends lead to the first activity of a way back.
    const endsLeft = this.endCount - Number(ends[left] > 0);
    const followsAllEnds = (node: number) => this.afterEnds[node] + (back.get(node)?.length ?? 0) >= endsLeft;
    if (nodes.some((node) => node !== left && !starts[node] && !ends[node] && followsAllEnds(node))) return true;
    // In a choice or a sequence cut, some activity does not lead to some other.
    return !this.reachesAll(successors, onward, left) || !this.reachesAll(this.predecessors, back, left);
  }

  private reachesAll(edges: Adjacency, bridges: ReadonlyMap<number, readonly number[]>, left: number): boolean {
    const { nodes } = this.graph;
    const reached = [nodes[nodes[0] === left ? 1 : 0]];
    const isSeen = new Uint8Array(edges.length);
    isSeen[left] = isSeen[reached[0]] = 1;
    for (let at = 0; at < reached.length && reached.length < nodes.length - 1; at++) {
      addUnseen(edges[reached[at]], isSeen, reached);
      const across = bridges.get(reached[at]);
      if (across) addUnseen(across, isSeen, reached);
    }
    return reached.length === nodes.length - 1;
  }
}

function addUnseen(targets: readonly number[], isSeen: Uint8Array, reached: number[]): void {
  for (let at = 0; at < targets.length; at++) {
    if (isSeen[targets[at]] === 1) continue;
    isSeen[targets[at]] = 1;
    reached.push(targets[at]);
  }
}
