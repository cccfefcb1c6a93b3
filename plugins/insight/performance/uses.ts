import { counted } from 'sluice-pm/experimental';
import { type Alignments, countDeviations } from 'sluice-pm/plugins/alignments';
import { fitDelay } from 'sluice-pm/plugins/simulation';
import { type EventLog, formatValue, type Monitor, type Stochastic, unmonitored } from 'sluice-pm/sdk';
import { type Observer, replayTimes } from './timed-replay.js';

/** The indices of the cases in which a transition of this activity took longer than so many seconds, ascending. */
export function slowCases(
  alignments: Alignments,
  activity: string,
  limit: number,
  monitor: Monitor = unmonitored,
): number[] {
  const slow = new Set<number>();
  const firing: Observer['firing'] = ({ label }, _, seconds, caseIndex) => {
    if (label === activity && seconds > limit) slow.add(caseIndex);
  };
  replayTimes(alignments, 'last', { firing }, monitor);
  return [...slow].sort((a, b) => a - b);
}

/**
 * For each transition, its firings per case as its weight, and the distribution that fits its times: the alignment
 * estimator of Burke, Leemans and Wynn, "Stochastic process discovery by weight estimation" (2021).
 */
export function estimateStochasticMap(alignments: Alignments, monitor: Monitor = unmonitored): Map<string, Stochastic> {
  const tallies = alignments.net.transitions.map(() => ({ count: 0, times: [] as number[] }));
  const firing: Observer['firing'] = ({ index }, _, seconds) => {
    tallies[index].count++;
    if (!Number.isNaN(seconds)) tallies[index].times.push(seconds);
  };
  replayTimes(alignments, 'last', { firing }, monitor);
  return new Map(
    alignments.net.transitions.map(({ id, index }) => {
      const { count, times } = tallies[index];
      return [id, { weight: count / (alignments.caseCount || 1), priority: 0, delay: fitDelay(times) }];
    }),
  );
}

/** Whether any event of a log has a time. */
export function hasTimes({ times }: EventLog): boolean {
  for (let event = 0; event < times.length; event++) if (!Number.isNaN(times.get(event))) return true;
  return false;
}

/** Says how many events have no transition to be timed on, if any. */
export function untimedRemark(alignments: Alignments): string | undefined {
  const timed = countDeviations(alignments).matched.reduce((sum, count) => sum + count, 0);
  const untimed = alignments.log.eventCount - timed;
  if (untimed === 0) return undefined;
  return `${formatValue(untimed)} of ${counted(alignments.log.eventCount, 'event')} ${untimed === 1 ? 'does not fit the model, and is' : 'do not fit the model, and are'} not timed.`;
}
