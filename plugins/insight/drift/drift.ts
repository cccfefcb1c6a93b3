// When a process changed: in the order of its work, or in its waits.

import { counted, observedTimes } from 'sluice-pm/experimental';
import {
  type Context,
  type EventLog,
  formatValue,
  Keys,
  type Monitor,
  quantiles,
  requireAttribute,
  Table,
  Tabular,
} from 'sluice-pm/sdk';
import { comparableCases } from './case-order.js';
import type { Sensitivity } from './change-points.js';
import { type FilterCounts, filterCounts } from './filter-counts.js';
import { type ChangedPath, findPathChanges } from './path-changes.js';
import { byStart, type Trend, type TrendOptions, trendOf } from './trend.js';
import { findWaitChanges } from './wait-changes.js';

interface Change {
  /** The first case after the change: its place in the order, from 0, its id and its start. */
  readonly index: number;
  readonly case: string;
  readonly time: Date | null;
  /** For a change that does not last, the `index` of the later one that takes it back. */
  readonly undoneAt?: number | null;
}

/** A change in the order of the work. */
export interface DriftPoint extends Change {
  /** Never set now, since the cases near the log's end are left out. */
  readonly nearEnd: boolean;
  /** The clearest first. */
  readonly paths: readonly ChangedPath[];
}

/** A change in the wait on a path. */
export interface TimingChange extends Change {
  readonly from: string;
  readonly to: string;
  /** The mean of each case's first such wait, up to the path's changes on either side. */
  readonly beforeSeconds: number;
  readonly afterSeconds: number;
  /** How many cases `afterSeconds` is of. */
  readonly cases: number;
  /** The mean of all the waiting in the same cases, which shows whether other waits made up for the change. */
  readonly wholeBeforeSeconds: number;
  readonly wholeAfterSeconds: number;
}

/** The part of a log in which changes were sought. */
interface Compared {
  readonly cases: number;
  /** As cut short or too recent. */
  readonly leftOut: number;
  /** The start of the last case that was compared. */
  readonly until: Date | null;
  /** The fewest cases on either side of a change. */
  readonly minCases?: number;
  /** The first cases, among which a lasting change is taken for the start of the extract and not told. */
  readonly warmUp?: { readonly cases: number; readonly until: Date | null };
}

/** The changes of a process, and its figures for each period. */
export class Drift extends Tabular {
  static override readonly typeId: string = 'sluice/Drift';

  constructor(
    readonly points: readonly DriftPoint[],
    readonly periods: Trend | null,
    /** These two are absent from a result that an earlier release stored. */
    readonly timing?: readonly TimingChange[],
    readonly compared?: Compared,
    /** @experimental */
    readonly counts?: FilterCounts,
  ) {
    super();
  }

  toJSON(): Pick<Drift, 'points' | 'periods' | 'timing' | 'compared'> {
    const { counts: _, ...found } = this;
    return found;
  }

  /** A row for each path of each change. For a wait, `before` and `after` are seconds; for the others, shares of the cases. */
  toTable(): Table<object> {
    const ofPaths = this.points.flatMap(({ index, time, paths }) => paths.map((path) => ({ index, time, ...path })));
    const ofWaits = (this.timing ?? []).map(
      ({ index, time, from, to, beforeSeconds: before, afterSeconds: after }) => ({
        index,
        time,
        from,
        to,
        change: after > before ? 'slower' : 'faster',
        before,
        after,
      }),
    );
    return new Table(
      [...ofPaths, ...ofWaits],
      ['index', 'time', 'from', 'to', 'change', 'before', 'after'].map((key) => ({ key })),
    );
  }
}

/** Past this span a log has a stray date, and its periods would be too many to list. */
const LONGEST_SPAN = 1000 * 365 * 86_400_000;
export const DEFAULTS = { significance: 0.01, minChange: 0.05 };

export interface DriftOptions extends Partial<Sensitivity>, TrendOptions {
  readonly order?: 'start' | 'log';
}

/** The changes of a log's process, and its figures for each period. */
export function findDrift(
  log: EventLog,
  { order = 'start', minCases, ...options }: DriftOptions,
  context: Monitor & Pick<Context, 'warn'>,
): Drift {
  if (order === 'start')
    requireAttribute(log, 'event', Keys.time, 'With order=log, the cases are taken in the order of the file.');
  const times = observedTimes(log);
  const timed = byStart(times);
  const all = order === 'start' ? timed : new Int32Array(log.caseCount).map((_, index) => index);
  if (all.length < log.caseCount)
    context.warn(
      `${counted(log.caseCount - all.length, 'case has no time, and is', 'cases have no time, and are')} left out.`,
    );
  const comparable = comparableCases(log, all, times);
  const { cases, places, warmUp } = comparable;
  const leftOut = all.length - cases.length;
  const sensitivity = { ...DEFAULTS, ...options, minCases: minCases ?? Math.max(20, Math.ceil(cases.length / 20)) };
  if (cases.length < 2 * sensitivity.minCases) {
    const others =
      leftOut > 0 ? ` The other ${formatValue(leftOut)} are cut short, or started too late to have ended.` : '';
    context.warn(`${counted(cases.length, 'case is', 'cases are')} too few to show a change.${others}`);
  }
  const span = quantiles(times.ends, [1])[0] - times.starts[timed[0]];
  if (span > LONGEST_SPAN)
    context.warn('The times span over 1,000 years, so there are no figures by period. Filter out the stray dates.');
  const startAt = (position: number): Date | null => {
    const start = times.starts[cases[position]];
    return Number.isFinite(start) ? new Date(start) : null;
  };
  const placed = <Found extends { position: number; undoneBy?: { position: number } }>({
    position,
    undoneBy,
    ...rest
  }: Found) => ({
    index: places[position],
    case: log.caseAt(cases[position]).id,
    time: startAt(position),
    undoneAt: undoneBy ? places[undoneBy.position] : null,
    ...rest,
  });
  const points = findPathChanges(log, comparable, sensitivity, context).map((change) => ({
    ...placed(change),
    nearEnd: false,
  }));
  const timing = findWaitChanges(log, comparable, sensitivity, context).map(placed);
  return new Drift(
    points,
    span <= LONGEST_SPAN ? trendOf(log, times, timed, options) : null,
    timing,
    {
      cases: cases.length,
      leftOut,
      until: startAt(cases.length - 1),
      minCases: sensitivity.minCases,
      // No change can lie among fewer cases anyway.
      ...(warmUp >= sensitivity.minCases && { warmUp: { cases: warmUp, until: startAt(warmUp) } }),
    },
    filterCounts(log, times.starts, [...points, ...timing], [...points.flatMap(({ paths }) => paths), ...timing]),
  );
}
