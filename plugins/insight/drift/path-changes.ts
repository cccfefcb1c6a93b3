// When the order of the work changed, by the directly-follows paths of the cases, as Bose et al. (2014) frame the question.
import type { EventLog, Monitor } from 'sluice-pm/sdk';
import { type CaseOrder, withoutWarmUp } from './case-order.js';
import { blockEdges, ChangeFinder, likelihoodRatio, type Sensitivity, type Split } from './change-points.js';

/** The shares of cases with a path before and after a change. `null` stands for the start or the end of a case. */
export interface ChangedPath {
  readonly from: string | null;
  readonly to: string | null;
  readonly before: number;
  readonly after: number;
  /** A path `came` or `went` if it is under a tenth as common on one side. */
  readonly change: 'came' | 'went' | 'rose' | 'fell';
}

export interface PathChange {
  /** The first case after it, as a position in the order. */
  readonly position: number;
  /** The clearest first. */
  readonly paths: readonly ChangedPath[];
  /** The later change that takes it back, if there is one. */
  undoneBy?: PathChange;
}

const MAX_PATHS = 2000;

export function findPathChanges(
  log: EventLog,
  order: CaseOrder,
  sensitivity: Sensitivity,
  monitor: Monitor,
): PathChange[] {
  const { cases, canCut } = order;
  const readPaths = pathReader(log);
  const edges = blockEdges(cases.length, canCut);
  const byPath = [...countPaths(log, cases, edges, monitor)];
  const finder = new ChangeFinder({ edges, before: byPath.map(([, counts]) => counts) }, sensitivity, monitor);
  const width = log.activities.length + 1;
  const shareOf = (counts: Int32Array, from: number, to: number): number =>
    (counts[to] - counts[from]) / (edges[to] - edges[from]);
  const found = finder.find().map((split) => {
    const [from, at, to] = split;
    const changed = byPath
      .map(([path, counts], feature) => ({ path, counts, evidence: finder.evidence(feature, from, at, to) }))
      .filter(({ evidence }) => evidence > 0)
      .sort((a, b) => b.evidence - a.evidence);
    const change: PathChange = {
      position: exactPlace(split, edges, changed, canCut, (place, visit) => readPaths(cases[place], visit)),
      paths: changed.map(({ path, counts }) => ({
        from: log.activities[Math.floor(path / width)] ?? null,
        to: log.activities[path % width] ?? null,
        ...sharesOf(shareOf(counts, from, at), shareOf(counts, at, to)),
      })),
    };
    return { change, split, changed };
  });
  for (const [rank, { change, changed }] of found.entries()) {
    const distance = (shareAt: (at: number) => number): number =>
      change.paths.reduce((sum, { before }, at) => sum + Math.abs(shareAt(at) - before), 0);
    const size = distance((at) => change.paths[at].after);
    const isBack = ([, from, to]: Split): boolean => distance((at) => shareOf(changed[at].counts, from, to)) < size / 2;
    change.undoneBy = found.slice(rank + 1).find(({ split }) => isBack(split))?.change;
  }
  return withoutWarmUp(
    found.map(({ change }) => change),
    order,
  );
}

function sharesOf(before: number, after: number): Pick<ChangedPath, 'before' | 'after' | 'change'> {
  const change = before * 10 < after ? 'came' : after * 10 < before ? 'went' : after > before ? 'rose' : 'fell';
  return { before, after, change };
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

/** Counts the most frequent paths in blocks of cases. The log is read in its own order, since it may lie on disk. */
function countPaths(
  log: EventLog,
  order: Int32Array,
  edges: readonly number[],
  monitor: Monitor,
): Map<number, Int32Array> {
  const readPaths = pathReader(log);
  const blocks = edges.length - 1;
  const blockOf = new Int16Array(log.caseCount);
  for (let block = 0; block < blocks; block++)
    for (const index of order.subarray(edges[block], edges[block + 1])) blockOf[index] = block + 1;
  const totals = new Map<number, number>();
  for (let index = 0; index < log.caseCount; index++) {
    monitor.checkpoint();
    if (blockOf[index] > 0) readPaths(index, (path) => totals.set(path, (totals.get(path) ?? 0) + 1));
  }
  const frequent = [...totals].filter(([, total]) => total > 1 && total < order.length).sort((a, b) => b[1] - a[1]);
  const byPath = new Map(frequent.slice(0, MAX_PATHS).map(([path]) => [path, new Int32Array(blocks + 1)]));
  for (let index = 0; index < log.caseCount; index++) {
    monitor.checkpoint();
    if (blockOf[index] > 0)
      readPaths(index, (path) => {
        const counts = byPath.get(path);
        if (counts) counts[blockOf[index]]++;
      });
  }
  for (const counts of byPath.values()) for (let block = 0; block < blocks; block++) counts[block + 1] += counts[block];
  return byPath;
}

/** The case, in the two blocks around a change, that best parts the paths that changed. */
function exactPlace(
  [from, at, to]: Split,
  edges: readonly number[],
  changed: readonly { path: number; counts: Int32Array }[],
  canCut: (place: number) => boolean,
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
    if (!canCut(place)) continue;
    let score = 0;
    for (const { hits, all } of tallies.values())
      score += likelihoodRatio(hits, place - edges[from], all - hits, edges[to] - place);
    if (score > best.score) Object.assign(best, { place, score });
  }
  return best.place;
}
