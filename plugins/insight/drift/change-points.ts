// Finds where the share of cases with some feature changes, by seeded binary segmentation (Kovács, Bühlmann, Li and
// Munk, 2023) with the likelihood ratio of each feature. The threshold allows for all features and all places tried.
import { type Monitor, quantiles } from 'sluice-pm/sdk';

/** For each feature, how many cases have it before each edge of some blocks of cases. */
export interface Counts {
  /** Ascending from 0 to the number of cases. */
  readonly edges: readonly number[];
  readonly before: readonly Int32Array[];
}

const MAX_BLOCKS = 400;
/** How many stretches of cases are compared to see how much a share varies in the ordinary way. */
const STRETCHES = 40;
/** The median of a chi-squared value with one degree of freedom. */
const CHI_SQUARED_MEDIAN = 0.455;

/** Cuts some cases into blocks, but only where `canCut` allows, since cases that start together have no order. */
export function blockEdges(length: number, canCut: (place: number) => boolean): number[] {
  const edges = [0];
  for (let place = 1; place < length; place++)
    if (place - edges[edges.length - 1] >= length / MAX_BLOCKS && canCut(place)) edges.push(place);
  return [...edges, length];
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
  /** By feature: how many times more its share varies than it would among independent cases. */
  private readonly dispersions: readonly number[];

  constructor(
    private readonly counts: Counts,
    private readonly sensitivity: Sensitivity,
    private readonly monitor: Monitor,
  ) {
    // Under chance the ratio is chi-squared, and passes x with less than exp(−x/2).
    this.threshold = 2 * Math.log((Math.max(1, counts.before.length) * counts.edges.length) / sensitivity.significance);
    this.dispersions = counts.before.map((before) => dispersionOf(before, counts.edges));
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
    // A later move may have taken the ground from under an earlier point.
    for (;;) {
      const empty = points.findIndex((_, place) => this.score(...splitAt(place)) === 0);
      if (empty < 0) return points.map((_, place) => splitAt(place));
      points.splice(empty, 1);
    }
  }

  /** By how much a feature's change passes the threshold; 0 if it does not. */
  evidence(feature: number, from: number, at: number, to: number): number {
    const { edges } = this.counts;
    const before = this.counts.before[feature];
    const hits = before[at] - before[from];
    const otherHits = before[to] - before[at];
    const size = edges[at] - edges[from];
    const otherSize = edges[to] - edges[at];
    if (Math.abs(hits / size - otherHits / otherSize) < this.sensitivity.minChange) return 0;
    return Math.max(0, likelihoodRatio(hits, size, otherHits, otherSize) / this.dispersions[feature] - this.threshold);
  }

  private score(from: number, at: number, to: number): number {
    let score = 0;
    for (let feature = 0; feature < this.dispersions.length; feature++) score += this.evidence(feature, from, at, to);
    return score;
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
    const { edges } = this.counts;
    const best = { at: from, score: 0 };
    this.monitor.checkpoint();
    for (let at = from + 1; at < to; at++) {
      if (Math.min(edges[at] - edges[from], edges[to] - edges[at]) < this.sensitivity.minCases) continue;
      const score = this.score(from, at, to);
      if (score > best.score) Object.assign(best, { at, score });
    }
    return best;
  }
}

/**
 * Real cases come in batches and follow the week, so neighbouring stretches differ by more than chance even in a steady
 * process. The median of those differences measures that, and a few true changes hardly move it.
 */
function dispersionOf(before: Int32Array, edges: readonly number[]): number {
  const step = Math.ceil((edges.length - 1) / STRETCHES);
  const ratios: number[] = [];
  for (let at = step; at + step < edges.length; at += step) {
    const hits = before[at] - before[at - step];
    const otherHits = before[at + step] - before[at];
    ratios.push(likelihoodRatio(hits, edges[at] - edges[at - step], otherHits, edges[at + step] - edges[at]));
  }
  return ratios.length < 5 ? 1 : Math.max(1, quantiles(new Float64Array(ratios), [0.5])[0] / CHI_SQUARED_MEDIAN);
}
