// When a process changed, by the directly-follows paths of its cases, as Bose et al. (2014) frame the question.
import { quantiles } from 'sluice-pm/plugins/statistics';
import {
  type CaseTimes,
  type Context,
  caseTimes,
  type EventLog,
  Keys,
  type Monitor,
  requireAttribute,
  Table,
  Tabular,
} from 'sluice-pm/sdk';
import { ChangeFinder, likelihoodRatio, type Sensitivity, type Split } from './change-points.js';
import { byStart, type Trend, type TrendOptions, trendOf } from './trend.js';

/** The shares of cases with a path before and after a change. `null` stands for the start or the end of a case. */
export interface ChangedPath {
  readonly from: string | null;
  readonly to: string | null;
  readonly before: number;
  readonly after: number;
  /** A path `came` or `went` if it is under a tenth as common on one side. */
  readonly change: 'came' | 'went' | 'rose' | 'fell';
}

export interface DriftPoint {
  /** The first case after the change: its place in the order, from 0, its id and its start. */
  readonly index: number;
  readonly case: string;
  readonly time: Date | null;
  /** Set if one case in ten lasts longer than the log goes on from here, so that unfinished cases may explain it. */
  readonly nearEnd: boolean;
  /** The clearest first. */
  readonly paths: readonly ChangedPath[];
}

/** The changes of a process, and its figures for each period. */
export class Drift extends Tabular {
  static override readonly typeId: string = 'sluice/Drift';

  constructor(
    readonly points: readonly DriftPoint[],
    readonly periods: Trend | null,
  ) {
    super();
  }

  /** A row for each path of each change. */
  toTable(): Table<object> {
    const rows = this.points.flatMap(({ index, time, paths }) => paths.map((path) => ({ index, time, ...path })));
    return new Table(
      rows,
      ['index', 'time', 'from', 'to', 'change', 'before', 'after'].map((key) => ({ key })),
    );
  }
}

const [MOST_BLOCKS, MOST_PATHS] = [400, 2000];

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
  const times = caseTimes(log);
  const timed = byStart(times);
  const cases = order === 'start' ? timed : new Int32Array(log.caseCount).map((_, index) => index);
  if (cases.length < log.caseCount)
    context.warn(`${log.caseCount - cases.length} cases have no time, and are left out.`);
  const sensitivity = { ...DEFAULTS, ...options, minCases: minCases ?? Math.max(20, Math.ceil(cases.length / 20)) };
  if (cases.length < 2 * sensitivity.minCases) context.warn(`${cases.length} cases are too few to show a change.`);
  const span = quantiles(times.ends, [1])[0] - times.starts[timed[0]];
  if (span > LONGEST_SPAN)
    context.warn('The times span over 1,000 years, so there are no figures by period. Filter out the stray dates.');
  const trend = span <= LONGEST_SPAN ? trendOf(log, times, timed, options) : null;
  return new Drift(findChanges(log, cases, times, sensitivity, context), trend);
}

/** Gives the distinct paths of a case, each as `from * width + to`, where `width - 1` is the start or the end. */
function pathReader({
  offsets,
  activityCodes,
  activities,
}: EventLog): (index: number, visit: (path: number) => void) => void {
  const width = activities.length + 1;
  const seenIn = new Map<number, number>();
  let reading = 0;
  return (index, visit) => {
    reading++;
    for (let event = offsets.get(index), end = offsets.get(index + 1), from = width - 1; event <= end; event++) {
      const to = event < end ? activityCodes.get(event) : width - 1;
      const path = from * width + to;
      if (seenIn.get(path) !== reading) visit(path);
      seenIn.set(path, reading);
      from = to;
    }
  };
}

/** `order` lists the indices of the cases in the order in which to read them. */
function findChanges(
  log: EventLog,
  order: Int32Array,
  times: CaseTimes,
  sensitivity: Sensitivity,
  monitor: Monitor,
): DriftPoint[] {
  const readPaths = pathReader(log);
  const { edges, byPath } = countPaths(log, order, monitor);
  const finder = new ChangeFinder({ edges, before: [...byPath.values()] }, sensitivity, monitor);
  const width = log.activities.length + 1;
  const [lastTime, longCase] = [quantiles(times.ends, [1])[0], quantiles(times.seconds, [0.9])[0]];
  return finder.find().map((split) => {
    const [from, at, to] = split;
    const changed = [...byPath]
      .map(([path, before]) => ({ path, counts: before, evidence: finder.evidence(before, from, at, to) }))
      .filter(({ evidence }) => evidence > 0)
      .sort((a, b) => b.evidence - a.evidence);
    const index = exactPlace(split, edges, changed, (place, visit) => readPaths(order[place], visit));
    const paths = changed.map(({ path, counts }): ChangedPath => {
      const [before, after] = [
        [from, at],
        [at, to],
      ].map(([a, b]) => (counts[b] - counts[a]) / (edges[b] - edges[a]));
      const change = before * 10 < after ? 'came' : after * 10 < before ? 'went' : after > before ? 'rose' : 'fell';
      return {
        from: log.activities[Math.floor(path / width)] ?? null,
        to: log.activities[path % width] ?? null,
        before,
        after,
        change,
      };
    });
    const start = times.starts[order[index]];
    const nearEnd = log.clock.seconds(start, lastTime) < longCase;
    return {
      index,
      case: log.caseAt(order[index]).id,
      time: Number.isNaN(start) ? null : new Date(start),
      nearEnd,
      paths,
    };
  });
}

/** Counts the most frequent paths in blocks of cases. The log is read in its own order, since it may lie on disk. */
function countPaths(log: EventLog, order: Int32Array, monitor: Monitor) {
  const readPaths = pathReader(log);
  const blocks = Math.min(MOST_BLOCKS, order.length);
  const edges = Array.from({ length: blocks + 1 }, (_, block) => Math.floor((block * order.length) / (blocks || 1)));
  const blockOf = new Int16Array(log.caseCount);
  for (let block = 0; block < blocks; block++)
    for (const index of order.subarray(edges[block], edges[block + 1])) blockOf[index] = block + 1;
  const totals = new Map<number, number>();
  for (let index = 0; index < log.caseCount; index++) {
    monitor.checkpoint();
    if (blockOf[index] > 0) readPaths(index, (path) => totals.set(path, (totals.get(path) ?? 0) + 1));
  }
  const frequent = [...totals].filter(([, total]) => total > 1 && total < order.length).sort((a, b) => b[1] - a[1]);
  const byPath = new Map(frequent.slice(0, MOST_PATHS).map(([path]) => [path, new Int32Array(blocks + 1)]));
  for (let index = 0; index < log.caseCount; index++) {
    monitor.checkpoint();
    if (blockOf[index] > 0)
      readPaths(index, (path) => {
        const counts = byPath.get(path);
        if (counts) counts[blockOf[index]]++;
      });
  }
  for (const counts of byPath.values()) for (let block = 0; block < blocks; block++) counts[block + 1] += counts[block];
  return { edges, byPath };
}

/** The case, in the two blocks around a change, that best parts the paths that changed. */
function exactPlace(
  [from, at, to]: Split,
  edges: readonly number[],
  changed: readonly { path: number; counts: Int32Array }[],
  readPaths: (place: number, visit: (path: number) => void) => void,
): number {
  const tallies = new Map(
    changed.map(({ path, counts }) => [path, { hits: counts[at - 1] - counts[from], all: counts[to] - counts[from] }]),
  );
  const best = { place: edges[at], score: 0 };
  for (let place = edges[at - 1] + 1; place < edges[at + 1]; place++) {
    readPaths(place - 1, (path) => {
      const tally = tallies.get(path);
      if (tally) tally.hits++;
    });
    let score = 0;
    for (const { hits, all } of tallies.values())
      score += likelihoodRatio(hits, place - edges[from], all - hits, edges[to] - place);
    if (score > best.score) Object.assign(best, { place, score });
  }
  return best.place;
}
