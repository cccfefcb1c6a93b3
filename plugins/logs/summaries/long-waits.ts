// Which of a log's waits stand out, and whether a clock or the work sets them.
import { startsOf } from 'sluice-pm/experimental';
import { type EventLog, type Monitor, quantiles } from 'sluice-pm/sdk';

/** The waits between two activities. */
export interface PathWait {
  readonly from: string;
  readonly to: string;
  readonly count: number;
  readonly cases: number;
  readonly meanSeconds: number;
  readonly medianSeconds: number;
  /** Of all the waiting in the log. */
  readonly share: number;
  /** Set if it looks like a timer: the usual wait, and the share of the waits that are about that long. */
  readonly timer?: { readonly seconds: number; readonly share: number };
}

export interface LongWaits {
  /** The paths with the most waiting, in that order. */
  readonly paths: readonly PathWait[];
  /** Of those, the first timer and the first other wait that stand out. */
  readonly timer?: PathWait;
  readonly bottleneck?: PathWait;
}

const MAX_PATHS = 10;
const MAX_PROBED = 5000;
const MIN_CASES = 10;
/** A wait stands out if it has this share of the waiting, and is this many times as long as the others are. */
const MIN_SHARE = 0.15;
const MIN_FACTOR = 1.5;
/** Its mean must also be this many standard errors above the others', so that a few long waits do not make it. */
const MIN_ERRORS = 4;
const DAY = 86_400;

class Tally {
  readonly seconds: number[] = [];
  total = 0;
  squares = 0;
  cases = 0;
  lastCase = -1;

  constructor(
    readonly from: string,
    readonly to: string,
  ) {}
}

/** It keeps every wait in memory, so give it a sample of a very large log. */
export function longWaits(log: EventLog, monitor: Monitor): LongWaits {
  const tallies = tallyWaits(log, monitor).sort((a, b) => b.total - a.total);
  const whole = tallies.reduce((sum, { total }) => sum + total, 0);
  const longest = tallies.slice(0, MAX_PATHS).filter(({ total }) => total > 0);
  const paths = longest.map(({ from, to, seconds, total, cases }): PathWait => {
    const sorted = new Float64Array(seconds).sort();
    const [medianSeconds] = quantiles(sorted, [0.5]);
    return {
      from,
      to,
      count: sorted.length,
      cases,
      meanSeconds: total / sorted.length,
      medianSeconds,
      share: total / whole,
      timer: timerIn(sorted, medianSeconds),
    };
  });
  // A timer would hide any other wait, so the others are measured among themselves.
  const untimed = tallies.filter((_, at) => !paths[at]?.timer);
  return {
    paths,
    timer: paths.find(({ timer }, at) => timer && standsOut(tallies[at], tallies)),
    bottleneck: paths.find(
      ({ timer, share }, at) => !timer && share >= MIN_SHARE / 3 && standsOut(tallies[at], untimed),
    ),
  };
}

/** Whether a timer seems to set the wait on a path, as the first cases to take it show. */
export function hasTimer(
  log: EventLog,
  path: { readonly from: string; readonly to: string; readonly count: number },
): boolean {
  const { activities, activityCodes, offsets, times, startTimes, clock } = log;
  const [from, to] = [path.from, path.to].map((activity) => activities.indexOf(activity));
  const seconds: number[] = [];
  for (let index = 0; index < log.caseCount && seconds.length < MAX_PROBED; index++) {
    for (let event = offsets.get(index) + 1, end = offsets.get(index + 1); event < end; event++)
      if (activityCodes.get(event) === to && activityCodes.get(event - 1) === from)
        seconds.push(clock.seconds(times.get(event - 1), startTimes.get(event)));
  }
  const sorted = new Float64Array(seconds.filter((wait) => wait >= 0)).sort();
  // A path that mostly leads past hidden activities is not the wait that was probed.
  const isProbed = sorted.length >= Math.max(MIN_CASES, 0.8 * Math.min(MAX_PROBED, path.count));
  return isProbed && timerIn(sorted, quantiles(sorted, [0.5])[0]) !== undefined;
}

/** The time after an event that only marks the start of work is work, and no wait. */
function tallyWaits(log: EventLog, monitor: Monitor): Tally[] {
  const { activities, activityCodes, offsets, times, startTimes, clock } = log;
  const isStart = startsOf(log);
  const tallies = new Map<number, Tally>();
  for (let index = 0; index < log.caseCount; index++) {
    monitor.checkpoint();
    for (let event = offsets.get(index) + 1, end = offsets.get(index + 1); event < end; event++) {
      const seconds = Math.max(
        0,
        clock.seconds(times.get(event - 1), Math.min(startTimes.get(event), times.get(event))),
      );
      if (isStart?.(event - 1)) continue;
      const from = activityCodes.get(event - 1);
      const to = activityCodes.get(event);
      let tally = tallies.get(from * activities.length + to);
      if (!tally) {
        tally = new Tally(activities[from], activities[to]);
        tallies.set(from * activities.length + to, tally);
      }
      // A case counts even without times, since the filter for the path keeps it.
      if (tally.lastCase !== index) tally.cases++;
      tally.lastCase = index;
      if (Number.isNaN(seconds)) continue;
      tally.seconds.push(seconds);
      tally.total += seconds;
      tally.squares += seconds ** 2;
    }
  }
  return [...tallies.values()];
}

function standsOut(tally: Tally, among: readonly Tally[]): boolean {
  const [own, rest] = [[tally], among.filter((other) => other !== tally)].map((group) => {
    const sum = (of: (each: Tally) => number): number => group.reduce((total, each) => total + of(each), 0);
    const count = sum(({ seconds }) => seconds.length);
    const total = sum((each) => each.total);
    return {
      total,
      mean: total / count,
      error: Math.max(0, sum(({ squares }) => squares) / count - (total / count) ** 2) / count,
    };
  });
  return (
    Math.min(tally.cases, tally.seconds.length) >= MIN_CASES &&
    own.total >= MIN_SHARE * (own.total + rest.total) &&
    own.mean >= MIN_FACTOR * rest.mean &&
    own.mean - rest.mean >= MIN_ERRORS * Math.sqrt(own.error + rest.error)
  );
}

/** Four in five waits are within a tenth of the median, or a quarter are of one length that hardly any falls short of. */
function timerIn(sorted: Float64Array, median: number): PathWait['timer'] {
  const shareNear = (seconds: number, margin: number): number =>
    sorted.filter((wait) => Math.abs(wait - seconds) <= margin * seconds).length / sorted.length;
  // Where a log has only dates, many short waits are alike by rounding.
  const least = sorted.every((wait) => wait % DAY === 0) ? 5 * DAY : 0;
  if (median > least && shareNear(median, 0.1) >= 0.8) return { seconds: median, share: shareNear(median, 0.1) };
  const [low, floor] = quantiles(sorted, [0.03, 0.15]);
  const isFloor = floor > least && low >= 0.99 * floor && shareNear(floor, 0.01) >= 0.25;
  return isFloor ? { seconds: floor, share: shareNear(floor, 0.01) } : undefined;
}
