// The directly-follows graph: how often, and how soon, one activity comes right after another in a case.
import { type EventLog, type Monitor, Table, Tabular, unmonitored } from 'sluice-pm/sdk';

/** One activity right after another. */
export interface FollowsEdge {
  readonly from: string;
  readonly to: string;
  readonly count: number;
  /** From the first event's time to the second's, where both have one; `null` if they never do. */
  readonly meanSeconds: number | null;
}

/** A directly-follows graph. Edges are listed from the most frequent down. */
export class Dfg extends Tabular {
  static override readonly typeId: string = 'Dfg';

  constructor(
    /** How often each activity occurs. */
    readonly activities: ReadonlyMap<string, number>,
    readonly edges: readonly FollowsEdge[],
    /** How many cases start with each activity. */
    readonly starts: ReadonlyMap<string, number>,
    readonly ends: ReadonlyMap<string, number>,
    /** What its drawing puts on the edges. */
    readonly measure: 'frequency' | 'time' = 'frequency',
  ) {
    super();
  }

  toTable(): Table<object> {
    return new Table(this.edges, [
      { key: 'from', label: 'From' },
      { key: 'to', label: 'To' },
      { key: 'count', label: 'Count' },
      { key: 'meanSeconds', label: 'Mean time', format: 'duration' },
    ]);
  }

  toJSON(): { edges: readonly FollowsEdge[]; starts: Record<string, number>; ends: Record<string, number> } {
    return { edges: this.edges, starts: Object.fromEntries(this.starts), ends: Object.fromEntries(this.ends) };
  }
}

/** How often each activity occurs, by its code. */
export function activityCounts(log: EventLog): number[] {
  const counts = log.activities.map(() => 0);
  for (const { codes, cases } of log.variants()) for (const code of codes) counts[code] += cases;
  return counts;
}

/** The graph of a log, as if it had only its `most` frequent activities. */
export function discoverDfg(log: EventLog, most = Number.POSITIVE_INFINITY, monitor: Monitor = unmonitored): Dfg {
  const { activities: names, activityCodes, offsets, times } = log;
  const counts = activityCounts(log);
  const kept = new Set([...names.keys()].sort((a, b) => counts[b] - counts[a]).slice(0, most));
  const tallies = new Map<number, { count: number; timed: number; milliseconds: number }>();
  const [starts, ends] = [new Map<string, number>(), new Map<string, number>()];
  const add = (map: Map<string, number>, code: number): unknown =>
    map.set(names[code], (map.get(names[code]) ?? 0) + 1);
  for (let index = 0; index < log.caseCount; index++) {
    monitor.checkpoint();
    monitor.progress(index, log.caseCount);
    let [previous, previousTime] = [-1, Number.NaN];
    for (let event = offsets.get(index), end = offsets.get(index + 1); event < end; event++) {
      const code = activityCodes.get(event);
      if (!kept.has(code)) continue;
      const time = times.get(event);
      if (previous < 0) {
        add(starts, code);
      } else {
        const key = previous * names.length + code;
        const tally = tallies.get(key) ?? { count: 0, timed: 0, milliseconds: 0 };
        if (tally.count++ === 0) tallies.set(key, tally);
        if (!Number.isNaN(time - previousTime)) {
          tally.timed++;
          tally.milliseconds += time - previousTime;
        }
      }
      previous = code;
      previousTime = time;
    }
    if (previous >= 0) add(ends, previous);
  }
  const edges = [...tallies].map(([key, { count, timed, milliseconds }]) => ({
    from: names[Math.floor(key / names.length)],
    to: names[key % names.length],
    count,
    meanSeconds: timed > 0 ? milliseconds / timed / 1000 : null,
  }));
  const activities = new Map([...kept].map((code) => [names[code], counts[code]]));
  return new Dfg(
    activities,
    edges.sort((a, b) => b.count - a.count),
    starts,
    ends,
  );
}
