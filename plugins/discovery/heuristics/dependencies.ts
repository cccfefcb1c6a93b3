// The dependency graph of Weijters and Ribeiro, "Flexible Heuristics Miner" (2011).

/** A trace between an added start, node 0, and an added end, the last node. */
export interface FramedTrace {
  readonly nodes: readonly number[];
  readonly cases: number;
}

/** The least values, each from 0 to 1, at which an arc is believed. */
export interface Thresholds {
  readonly dependency: number;
  readonly selfLoops: number;
  readonly shortLoops: number;
  readonly relativeToBest: number;
}

export class Dependencies {
  /** How often a is directly followed by b, and how often a, b, a occurs. */
  private readonly follows: Map<number, number>[];
  private readonly returns: Map<number, number>[];

  constructor(
    traces: readonly FramedTrace[],
    private readonly size: number,
  ) {
    this.follows = Array.from({ length: size }, () => new Map());
    this.returns = Array.from({ length: size }, () => new Map());
    for (const { nodes, cases } of traces) {
      for (let i = 1; i < nodes.length; i++) {
        const [a, b] = [nodes[i - 1], nodes[i]];
        this.follows[a].set(b, (this.follows[a].get(b) ?? 0) + cases);
        if (a !== b && nodes[i + 1] === a) this.returns[a].set(b, (this.returns[a].get(b) ?? 0) + cases);
      }
    }
  }

  measure(a: number, b: number): number {
    const [forth, back] = [this.follows[a].get(b) ?? 0, a === b ? 0 : (this.follows[b].get(a) ?? 0)];
    return (forth - back) / (forth + back + 1);
  }

  /** How sure it is that two activities form a loop. */
  loopMeasure(a: number, b: number): number {
    const count = (this.returns[a].get(b) ?? 0) + (this.returns[b].get(a) ?? 0);
    return count / (count + 1);
  }

  /** For each node, the nodes that cause it. Each keeps its best cause and its best effect, whatever their measure. */
  causes({ dependency, selfLoops, shortLoops, relativeToBest }: Thresholds): Set<number>[] {
    const pairs = this.follows.flatMap((row, a) => [...row.keys()].map((b) => ({ a, b, value: this.measure(a, b) })));
    const repeats = (node: number) => this.follows[node].has(node) && this.measure(node, node) >= selfLoops;
    const alternates = (a: number, b: number) => {
      const measure = this.loopMeasure(a, b);
      // Two activities in parallel also alternate if one of them repeats.
      return measure > 0 && measure >= shortLoops && !repeats(a) && !repeats(b);
    };
    const [bestOut, bestIn] = [new Float64Array(this.size).fill(-1), new Float64Array(this.size).fill(-1)];
    for (const { a, b, value } of pairs) {
      if (a === b) continue;
      bestOut[a] = Math.max(bestOut[a], alternates(a, b) ? Math.max(value, shortLoops) : value);
      bestIn[b] = Math.max(bestIn[b], alternates(a, b) ? Math.max(value, shortLoops) : value);
    }
    const causes = this.follows.map(() => new Set<number>());
    for (const { a, b, value } of pairs) {
      const best = Math.min(bestOut[a], bestIn[b]);
      const isBest = value >= best || (value > 0 && value >= best - relativeToBest);
      if (a === b ? repeats(a) : value >= dependency || alternates(a, b) || isBest) causes[b].add(a);
    }
    return causes;
  }
}
