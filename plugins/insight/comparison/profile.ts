import { caseTimes, type EventLog, Keys, type Monitor } from 'sluice-pm/sdk';

/** The cases of a log that `has` accepts. */
export interface Group {
  readonly name: string;
  readonly log: EventLog;
  has(index: number): boolean;
}

const MOST_TIMES = 20_000;

/** The cases that have an activity or a path, with one time from each, since the times of one case are not independent. */
export class Use {
  cases = 0;
  private lastCase = -1;
  private kept: number[] = [];
  private stride = 1;

  /** Only a case's first use counts. Past 20,000 times, every second one is dropped. */
  add(caseIndex: number, seconds: number): void {
    if (caseIndex === this.lastCase) return;
    this.lastCase = caseIndex;
    if (this.cases++ % this.stride !== 0 || Number.isNaN(seconds) || this.kept.push(seconds) < MOST_TIMES) return;
    this.kept = this.kept.filter((_, at) => at % 2 === 0);
    this.stride *= 2;
  }

  times(): Float64Array {
    return new Float64Array(this.kept);
  }
}

export interface Profile {
  readonly whole: Use;
  /** By an index into the shared names. */
  readonly activities: ReadonlyMap<number, Use>;
  /** By `from * names + to`. */
  readonly paths: ReadonlyMap<number, Use>;
}

export function profileOf({ log, has }: Group, names: readonly string[], monitor: Monitor): Profile {
  const { offsets, activityCodes, times, startTimes, clock } = log;
  const indexOf = new Map(names.map((name, index) => [name, index]));
  const shared = log.activities.map((activity) => indexOf.get(activity) ?? 0);
  const [{ seconds }, hasStarts] = [caseTimes(log), log.eventAttributes.has(Keys.start)];
  const profile = { whole: new Use(), activities: new Map<number, Use>(), paths: new Map<number, Use>() };
  const useOf = (uses: Map<number, Use>, key: number): Use =>
    uses.get(key) ?? (uses.set(key, new Use()).get(key) as Use);
  for (let index = 0; index < log.caseCount; index++) {
    if (!has(index)) continue;
    monitor.checkpoint();
    profile.whole.add(index, seconds[index]);
    let [previous, previousEnd] = [-1, Number.NaN];
    for (let event = offsets.get(index), stop = offsets.get(index + 1); event < stop; event++) {
      const code = shared[activityCodes.get(event)];
      const end = times.get(event);
      const start = hasStarts ? Math.min(end, startTimes.get(event)) : end;
      useOf(profile.activities, code).add(index, hasStarts ? clock.seconds(start, end) : Number.NaN);
      if (previous >= 0)
        useOf(profile.paths, previous * names.length + code).add(index, Math.max(0, clock.seconds(previousEnd, start)));
      previous = code;
      previousEnd = end;
    }
  }
  return profile;
}
