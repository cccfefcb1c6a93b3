// Finds where the share of cases with some feature changes, by seeded binary segmentation (Kovács, Bühlmann, Li and
// Munk, 2023) with the likelihood ratio of each feature. The threshold allows for all features and all places tried.
import type { Monitor } from 'sluice-pm/sdk';

/** For each feature, how many cases have it before each edge of some blocks of cases. */
export interface Counts {
  /** Ascending from 0 to the number of cases. */
  readonly edges: readonly number[];
  readonly before: readonly Int32Array[];
}

export interface Sensitivity {
  readonly significance: number;
  /** The least change in a share that counts. */
  readonly minChange: number;
  /** The fewest cases between two changes. */
  readonly minCases: number;
}

/** Two neighbouring stretches, by their edges. */
export type Split = readonly [from: number, at: number, to: number];

const entropy = (hits: number, size: number): number =>
  hits === 0 || hits === size ? 0 : hits * Math.log(hits / size) + (size - hits) * Math.log(1 - hits / size);

/** Twice the log of how much likelier two shares make the counts than one does. */
export function likelihoodRatio(hits: number, size: number, otherHits: number, otherSize: number): number {
  return 2 * (entropy(hits, size) + entropy(otherHits, otherSize) - entropy(hits + otherHits, size + otherSize));
}

export class ChangeFinder {
  private readonly threshold: number;

  constructor(
    private readonly counts: Counts,
    private readonly sensitivity: Sensitivity,
    private readonly monitor: Monitor,
  ) {
    // Under chance the ratio is chi-squared, and passes x with less than exp(−x/2).
    this.threshold = 2 * Math.log((Math.max(1, counts.before.length) * counts.edges.length) / sensitivity.significance);
  }

  /** The changes in order, each between its neighbours. */
  find(): Split[] {
    const points: number[] = [];
    const candidates = this.intervals().map(([from, to]) => ({ from, to, ...this.bestSplit(from, to) }));
    for (const { from, to, at, score } of candidates.sort((a, b) => b.score - a.score))
      if (score > 0 && !points.some((point) => point > from && point < to)) points.push(at);
    points.sort((a, b) => a - b);
    const splitAt = (place: number): Split => [
      points[place - 1] ?? 0,
      points[place],
      points[place + 1] ?? this.counts.edges.length - 1,
    ];
    // Each point must hold between its neighbours, and moves to where it holds best.
    for (let place = 0; place < points.length; place++) {
      const [from, , to] = splitAt(place);
      const { at, score } = this.bestSplit(from, to);
      if (score > 0) points[place] = at;
      else {
        points.splice(place, 1);
        place = Math.max(-1, place - 2);
      }
    }
    return points.map((_, place) => splitAt(place));
  }

  /** By how much a feature's change passes the threshold; 0 if it does not. */
  evidence(before: Int32Array, from: number, at: number, to: number): number {
    const { edges } = this.counts;
    const hits = before[at] - before[from];
    const otherHits = before[to] - before[at];
    const size = edges[at] - edges[from];
    const otherSize = edges[to] - edges[at];
    if (Math.abs(hits / size - otherHits / otherSize) < this.sensitivity.minChange) return 0;
    return Math.max(0, likelihoodRatio(hits, size, otherHits, otherSize) - this.threshold);
  }

  /** The whole, then overlapping halves, quarters and so on, so that each change has an interval to itself. */
  private intervals(): [from: number, to: number][] {
    const { edges } = this.counts;
    const blocks = edges.length - 1;
    const intervals: [number, number][] = [];
    for (let parts = 1; parts * 2 <= blocks && edges[blocks] / parts >= 2 * this.sensitivity.minCases; parts *= 2)
      for (let half = 0; half < 2 * parts - 1; half++)
        intervals.push([Math.floor((half * blocks) / (2 * parts)), Math.ceil(((half + 2) * blocks) / (2 * parts))]);
    return intervals;
  }

  private bestSplit(from: number, to: number): { at: number; score: number } {
    const { edges, before } = this.counts;
    const best = { at: from, score: 0 };
    this.monitor.checkpoint();
    for (let at = from + 1; at < to; at++) {
      if (Math.min(edges[at] - edges[from], edges[to] - edges[at]) < this.sensitivity.minCases) continue;
      let score = 0;
      for (let feature = 0; feature < before.length; feature++) score += this.evidence(before[feature], from, at, to);
      if (score > best.score) Object.assign(best, { at, score });
    }
    return best;
  }
}
