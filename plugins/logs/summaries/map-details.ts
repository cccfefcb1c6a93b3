// What a process map says of an activity or a path when the pointer rests on it.
import { counted, durationFormat } from 'sluice-pm/experimental';
import { formatValue } from 'sluice-pm/sdk';
import type { Dfg, FollowsEdge } from './dfg.js';

type Seconds = number | null | undefined;

/** A case can take a path many times, and a filter keeps cases, so a part of a map gives both numbers. */
function howOften({ details }: Dfg, count: number, cases: number | undefined): string {
  const share = cases && details?.cases ? ` (${formatValue(cases / details.cases, 'percent')})` : '';
  return `${counted(count, 'time')}${cases === undefined ? '' : `, in ${counted(cases, 'case')}${share}`}`;
}

function timesLine({ details }: Dfg, what: string, figures: Readonly<Record<string, Seconds>>): string[] {
  const known = Object.entries(figures).filter(([, seconds]) => typeof seconds === 'number');
  const parts = known.map(
    ([name, seconds]) => `${name} ${formatValue(seconds, durationFormat(details?.workingHours))}`,
  );
  return parts.length > 0 ? [`${what}: ${parts.join(', ')}`] : [];
}

/** Give it the map with all its paths, since the wait before an activity is of all that lead to it. */
export function activityDetails(dfg: Dfg, activity: string): string {
  const work = dfg.details?.work.find((row) => row.activity === activity);
  const borders = [
    ['First', dfg.starts.get(activity)],
    ['Last', dfg.ends.get(activity)],
  ] as const;
  const waited = dfg.edges.reduce((sum, edge) => sum + (edge.to === activity ? (edge.totalWaitSeconds ?? 0) : 0), 0);
  return [
    activity,
    howOften(dfg, dfg.activities.get(activity) ?? 0, work?.cases),
    ...borders.flatMap(([place, cases]) => (cases ? `${place} on the map in ${counted(cases, 'case')}` : [])),
    ...timesLine(dfg, 'Wait on the paths to it', { total: waited || null }),
    ...(work?.totalServiceSeconds
      ? timesLine(dfg, 'Work', {
          median: work.medianServiceSeconds,
          mean: work.serviceSeconds,
          total: work.totalServiceSeconds,
        })
      : []),
  ].join('\n');
}

export function pathDetails(dfg: Dfg, edge: FollowsEdge): string {
  const { medianWaitSeconds: median, waitSeconds, meanSeconds, totalWaitSeconds: total } = edge;
  return [
    `${edge.from} → ${edge.to}`,
    howOften(dfg, edge.count, edge.cases),
    ...timesLine(dfg, 'Wait', { median, mean: waitSeconds ?? meanSeconds, total }),
  ].join('\n');
}

export function borderDetails(side: 'starts' | 'ends', activity: string, cases: number): string {
  return `${counted(cases, `case ${side}`, `cases ${side === 'starts' ? 'start' : 'end'}`)} with ${activity}`;
}
