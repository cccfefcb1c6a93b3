// When the wait on a path changed. It goes by the waits' ranks, so that a few very long ones do not decide.
import { type EventLog, type Monitor, quantiles } from 'sluice-pm/sdk';
import { type CaseOrder, withoutWarmUp } from './case-order.js';
import { blockEdges, ChangeFinder, type Sensitivity } from './change-points.js';

export interface WaitChange {
  readonly from: string;
  readonly to: string;
  /** The first case after it, as a position in the order. */
  readonly position: number;
  /** The mean waits, up to the path's changes on either side, and the number of cases after. */
  readonly beforeSeconds: number;
  readonly afterSeconds: number;
  readonly cases: number;
  /** The mean of all the waiting in those cases. */
  readonly wholeBeforeSeconds: number;
  readonly wholeAfterSeconds: number;
  undoneBy?: WaitChange;
}

const MAX_PATHS = 100;
/** A longer log is thinned evenly to about this many events. */
const MAX_EVENTS = 1_000_000;
const MIN_WAITS = 30;
/** A change counts if the mean and the median wait both change by this factor, */
const MIN_FACTOR = 1.25;
/** and if it moves all the waiting of its cases by this share. */
const MIN_SHARE = 0.05;
/** A queue grows and shrinks by itself. A change must stand out from such swings by this many standard errors. */
const MIN_ERRORS = 7;
const BATCHES = 40;

/** The first wait of each case that takes a path, in the order of the cases. */
interface Series {
  readonly from: string;
  readonly to: string;
  readonly positions: number[];
  readonly seconds: number[];
  /** All the waiting of each of those cases. */
  readonly caseSeconds: number[];
}

export function findWaitChanges(
  log: EventLog,
  order: CaseOrder,
  sensitivity: Sensitivity,
  monitor: Monitor,
): WaitChange[] {
  const all = waitSeries(log, order.cases, monitor);
  const significance = sensitivity.significance / all.length;
  return all
    .flatMap((series) => changesIn(series, order, significance, monitor))
    .sort((a, b) => a.position - b.position);
}

function waitSeries(log: EventLog, cases: Int32Array, monitor: Monitor): Series[] {
  const { activities, activityCodes, offsets, times, startTimes, clock } = log;
  const byPath = new Map<number, Series>();
  const stride = Math.ceil(log.eventCount / MAX_EVENTS);
  for (let position = 0; position < cases.length; position += stride) {
    monitor.checkpoint();
    const taken: Series[] = [];
    let total = 0;
    for (let event = offsets.get(cases[position]) + 1, end = offsets.get(cases[position] + 1); event < end; event++) {
      const seconds = Math.max(0, clock.seconds(times.get(event - 1), startTimes.get(event)));
      if (Number.isNaN(seconds)) continue;
      total += seconds;
      const from = activityCodes.get(event - 1);
      const to = activityCodes.get(event);
      let series = byPath.get(from * activities.length + to);
      if (!series) {
        series = { from: activities[from], to: activities[to], positions: [], seconds: [], caseSeconds: [] };
        byPath.set(from * activities.length + to, series);
      }
      if (series.positions.at(-1) === position) continue;
      series.positions.push(position);
      series.seconds.push(seconds);
      taken.push(series);
    }
    for (const series of taken) series.caseSeconds.push(total);
  }
  return [...byPath.values()]
    .filter(({ seconds }) => seconds.length >= 2 * MIN_WAITS)
    .sort((a, b) => b.seconds.length - a.seconds.length)
    .slice(0, MAX_PATHS);
}

function changesIn(series: Series, order: CaseOrder, significance: number, monitor: Monitor): WaitChange[] {
  const { from, to, positions } = series;
  const seconds = new Float64Array(series.seconds);
  const wholes = new Float64Array(series.caseSeconds);
  const leastSeconds = MIN_SHARE * meanOf(wholes);
  // Even if all of it fell on the shortest stretch, this path's waiting would be too little to matter.
  if (meanOf(seconds) * 10 < leastSeconds) return [];
  const canCut = (at: number): boolean => {
    for (let position = positions[at]; position > positions[at - 1]; position--)
      if (order.canCut(position)) return true;
    return false;
  };
  const ranks = ranksOf(seconds);
  const cuts = confirmed(candidateCuts(ranks, canCut, significance, monitor), ranks, (before, at, after) => {
    const [early, late] = [seconds.subarray(before, at), seconds.subarray(at, after)];
    const [slow, fast] = meanOf(late) > meanOf(early) ? [late, early] : [early, late];
    const [slowMedian, fastMedian] = [slow, fast].map((waits) => quantiles(waits, [0.5])[0]);
    return (
      meanOf(slow) - meanOf(fast) >= leastSeconds &&
      meanOf(slow) >= MIN_FACTOR * meanOf(fast) &&
      slowMedian >= MIN_FACTOR * fastMedian
    );
  });
  const changes = cuts.map((at, rank): WaitChange => {
    const after = seconds.subarray(at, cuts[rank + 1]);
    return {
      from,
      to,
      position: positions[at],
      beforeSeconds: meanOf(seconds.subarray(cuts[rank - 1] ?? 0, at)),
      afterSeconds: meanOf(after),
      cases: after.length,
      wholeBeforeSeconds: meanOf(wholes.subarray(cuts[rank - 1] ?? 0, at)),
      wholeAfterSeconds: meanOf(wholes.subarray(at, cuts[rank + 1])),
    };
  });
  for (const [rank, change] of changes.entries()) {
    const { beforeSeconds: before, afterSeconds: after } = change;
    change.undoneBy = changes
      .slice(rank + 1)
      .find(({ afterSeconds }) => (afterSeconds - (before + after) / 2) * (after - before) < 0);
  }
  return withoutWarmUp(changes, order);
}

/** Where the share of waits above a quartile changes. */
function candidateCuts(
  ranks: Float64Array,
  canCut: (at: number) => boolean,
  significance: number,
  monitor: Monitor,
): number[] {
  const edges = blockEdges(ranks.length, canCut);
  const before = [0.25, 0.5, 0.75].map((quartile) => {
    const counts = new Int32Array(edges.length);
    for (let block = 1; block < edges.length; block++) {
      counts[block] = counts[block - 1];
      for (let at = edges[block - 1]; at < edges[block]; at++) counts[block] += Number(ranks[at] > quartile);
    }
    return counts;
  });
  const minCases = Math.max(MIN_WAITS, Math.ceil(ranks.length / 10));
  return new ChangeFinder({ edges, before }, { significance, minChange: 0.1, minCases }, monitor)
    .find()
    .map(([, at]) => edges[at]);
}

/** Drops the weakest cut until each of the others is large enough, and stands out from the series' own swings. */
function confirmed(
  candidates: readonly number[],
  ranks: Float64Array,
  isLarge: (from: number, at: number, to: number) => boolean,
): number[] {
  const cuts = [...candidates];
  while (cuts.length > 0) {
    const bounds = [0, ...cuts, ranks.length];
    const levels = bounds.slice(1).map((end, at) => meanOf(ranks.subarray(bounds[at], end)));
    const variance = longRunVariance(
      ranks.map((rank, at) => rank - levels[bounds.findIndex((bound) => bound > at) - 1]),
    );
    const errors = cuts.map((at, rank) => {
      const from = bounds[rank];
      const to = bounds[rank + 2];
      const error = Math.sqrt(variance * (1 / (at - from) + 1 / (to - at)));
      return isLarge(from, at, to) ? Math.abs(levels[rank + 1] - levels[rank]) / error : 0;
    });
    // Each further cut is another chance to fit a swing, and makes the swings that are left look smaller.
    if (Math.min(...errors) >= MIN_ERRORS * Math.sqrt(cuts.length)) break;
    cuts.splice(errors.indexOf(Math.min(...errors)), 1);
  }
  return cuts;
}

/** What the variance of a long mean, times its length, comes to: by batch means, allowing for their autocorrelation. */
function longRunVariance(residuals: Float64Array): number {
  const size = Math.ceil(residuals.length / BATCHES);
  const means = Array.from({ length: Math.floor(residuals.length / size) }, (_, batch) =>
    meanOf(residuals.subarray(batch * size, (batch + 1) * size)),
  );
  const squares = means.reduce((sum, mean) => sum + mean ** 2, 0);
  const products = means.reduce((sum, mean, at) => sum + mean * (means[at + 1] ?? 0), 0);
  const correlation = Math.min(0.9, Math.max(0, products / (squares || 1)));
  return ((size * squares) / means.length) * ((1 + correlation) / (1 - correlation));
}

/** From 0 to 1. Equal values share their mean rank. */
function ranksOf(values: Float64Array): Float64Array {
  const order = new Int32Array(values.length).map((_, at) => at).sort((a, b) => values[a] - values[b]);
  const ranks = new Float64Array(values.length);
  for (let from = 0, to = 0; from < order.length; from = to) {
    while (to < order.length && values[order[to]] === values[order[from]]) to++;
    for (let at = from; at < to; at++) ranks[order[at]] = (from + to) / 2 / order.length;
  }
  return ranks;
}

const meanOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0) / values.length;
