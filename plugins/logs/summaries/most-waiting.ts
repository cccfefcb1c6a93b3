// The path that a map of waits draws heaviest, and names in its caption.
import { durationFormat } from 'sluice-pm/experimental';
import { formatValue } from 'sluice-pm/sdk';
import { Dfg, type FollowsEdge } from './dfg.js';

/** A path weighs by all its waiting. By the mean, a few cases that lay for months would outweigh the rest. */
export const waitingOn = ({ totalWaitSeconds, meanSeconds, count }: FollowsEdge): number =>
  Math.max(0, totalWaitSeconds ?? (meanSeconds ?? 0) * count);

export function mostWaiting({ edges }: Dfg): FollowsEdge | undefined {
  return edges.reduce<FollowsEdge | undefined>((a, b) => (waitingOn(b) > (a ? waitingOn(a) : 0) ? b : a), undefined);
}

/** A simplified map with a path put back, if it has been dropped. */
export function withPath(dfg: Dfg, edge: FollowsEdge | undefined): Dfg {
  if (!edge || dfg.edges.includes(edge)) return dfg;
  return new Dfg(dfg.activities, [...dfg.edges, edge], dfg.starts, dfg.ends, dfg.measure, dfg.details);
}

export function waitingRemark({ edges, details }: Dfg, longest: FollowsEdge): string {
  const share = waitingOn(longest) / edges.reduce((sum, edge) => sum + waitingOn(edge), 0);
  const mean = formatValue(longest.waitSeconds ?? longest.meanSeconds, durationFormat(details?.workingHours));
  return `The most waiting (${formatValue(share, 'percent')} of all) is from “${longest.from}” to “${longest.to}”: ${mean} on average.`;
}
