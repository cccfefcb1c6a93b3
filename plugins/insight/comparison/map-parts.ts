// The activities and paths that a map of two groups has room for: what differs, and the main flow round it.
import type { Comparison, Shares, Times } from './comparison.js';

export type Measure = 'frequency' | 'waiting';

/** An activity or a path under one measure. */
export interface Measured {
  readonly row: Shares & Times;
  readonly measure: Measure;
  /** For each group, the share of its cases or the median time. */
  readonly values: readonly (number | null)[];
  /** The group in which it is more common or slower, unless chance explains that. */
  readonly higher?: number;
}

export function measured(row: Shares & Times, measure: Measure): Measured {
  const [values, isSure, effect] =
    measure === 'frequency'
      ? [[row.share, row.otherShare], row.significant, row.effect]
      : [[row.seconds, row.otherSeconds], row.timeSignificant, row.timeEffect ?? 0];
  return { row, measure, values, higher: isSure ? Number(effect < 0) : undefined };
}

const commonness = ({ share, otherShare }: Shares): number => Math.max(share, otherShare);

/** Half of the room goes first to the largest differences, so that a rare one is not lost among common activities. */
export function selectParts(
  comparison: Comparison,
  measure: Measure,
  most: number,
): Pick<Comparison, 'activities' | 'paths'> {
  const byCommonness = <Row extends Shares>(rows: readonly Row[]): Row[] =>
    rows.toSorted((a, b) => commonness(b) - commonness(a));
  const differing = <Row extends Shares & Times>(rows: readonly Row[]): Row[] =>
    rows.filter((row) => measured(row, measure).higher !== undefined);
  const different = [
    ...(measure === 'frequency' ? differing(comparison.activities).map(({ activity }) => activity) : []),
    ...differing(comparison.paths).flatMap(({ from, to }) => [from, to]),
  ];
  const first = [...new Set(different)].slice(0, Math.ceil(most / 2));
  const common = byCommonness(comparison.activities);
  const names = new Set([...new Set([...first, ...common.map(({ activity }) => activity)])].slice(0, most));
  const between = comparison.paths.filter(({ from, to }) => names.has(from) && names.has(to));
  const ways = byCommonness(between).filter(({ from, to }) => from !== to);
  const joining = [...names].flatMap((name) => [
    ways.find(({ to }) => to === name) ?? [],
    ways.find(({ from }) => from === name) ?? [],
  ]);
  const paths = new Set([...differing(between).slice(0, Math.ceil(most * 0.75)), ...joining.flat()]);
  return {
    activities: inFlowOrder(
      common.filter(({ activity }) => names.has(activity)),
      ways,
    ),
    paths: [...paths],
  };
}

/** Each in turn is the activity that the least leads to from those that are left. */
function inFlowOrder(activities: Comparison['activities'], paths: Comparison['paths']): Comparison['activities'] {
  const left = new Map(activities.map((row) => [row.activity, row]));
  const inflow = ({ activity, ...shares }: Comparison['activities'][number]): number =>
    paths.reduce((sum, path) => sum + (path.to === activity && left.has(path.from) ? commonness(path) : 0), 0) /
    commonness(shares);
  return activities.map(() => {
    const next = [...left.values()].reduce((a, b) => (inflow(b) < inflow(a) ? b : a));
    left.delete(next.activity);
    return next;
  });
}
