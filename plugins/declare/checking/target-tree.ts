// Finds the first matching target within a range of a case, without trying each. The targets are halved again and
// again, and each half keeps its extremes: if `T.x > A.x` fails for its greatest x, it fails for the whole half.

/** A condition that a few extreme targets can rule out for many. Events go by their positions in the case. */
export interface Bound {
  extremesOf(targets: readonly number[]): number[];
  mayHold(activation: number, extremes: readonly number[]): boolean;
}

/** Gives the first target from `from` to `to` that matches an activation, or -1. */
export type TargetFinder = (activation: number, from: number, to: number) => number;

const LEAF_SIZE = 4;

export class TargetTree {
  private readonly halves: readonly TargetTree[];
  /** For each bound. */
  private readonly extremes: readonly number[][];

  /** It holds the ascending `targets` from index `start` to just before `end`. */
  constructor(
    private readonly targets: readonly number[],
    private readonly bounds: readonly Bound[],
    private readonly matches: (activation: number, target: number) => boolean,
    private readonly start = 0,
    private readonly end = targets.length,
  ) {
    const middle = (start + end) >> 1;
    const half = (from: number, to: number) => new TargetTree(targets, bounds, matches, from, to);
    const isLeaf = end - start <= LEAF_SIZE;
    this.halves = isLeaf ? [] : [half(start, middle), half(middle, end)];
    this.extremes = bounds.map((bound, index) =>
      bound.extremesOf(isLeaf ? targets.slice(start, end) : this.halves.flatMap(({ extremes }) => extremes[index])),
    );
  }

  first(activation: number, from: number, to: number): number {
    const { targets, halves, start, end } = this;
    if (targets[start] > to || targets[end - 1] < from) return -1;
    if (!this.bounds.every((bound, index) => bound.mayHold(activation, this.extremes[index]))) return -1;
    if (halves.length > 0) {
      const found = halves[0].first(activation, from, to);
      return found >= 0 ? found : halves[1].first(activation, from, to);
    }
    for (let index = start; index < end; index++) {
      const target = targets[index];
      if (target >= from && target <= to && target !== activation && this.matches(activation, target)) return target;
    }
    return -1;
  }
}
