// The directly-follows graph: how often, and how soon, one activity comes right after another in a case.
import { Durations } from 'sluice-pm/plugins/statistics';
import { type EventLog, Keys, type Monitor, Table, Tabular, unmonitored } from 'sluice-pm/sdk';

/** One activity right after another. */
export interface FollowsEdge {
  readonly from: string;
  readonly to: string;
  readonly count: number;
  /** From the first event's time to the second's, where both have one; `null` if they never do. */
  readonly meanSeconds: number | null;
  /** How many cases take it. A graph that was not made from a log lacks this and the rest. */
  readonly cases?: number;
  /** The mean time from the first event's end to the second's start, or 0 where they overlap. */
  readonly waitSeconds?: number | null;
  readonly medianWaitSeconds?: number | null;
  readonly p90WaitSeconds?: number | null;
  readonly p95WaitSeconds?: number | null;
  readonly totalWaitSeconds?: number | null;
}

/** How often an activity is done, and how long it takes from start to end. */
export interface ActivityWork {
  readonly activity: string;
  readonly count: number;
  readonly cases: number;
  readonly serviceSeconds: number | null;
  readonly medianServiceSeconds: number | null;
  readonly p90ServiceSeconds: number | null;
  readonly p95ServiceSeconds: number | null;
  readonly totalServiceSeconds: number | null;
}

/** What a graph knows of its log beside the edges. */
export interface DfgDetails {
  readonly work: readonly ActivityWork[];
  /** The clock's description, if only working time was counted. */
  readonly workingHours?: string;
  /** Which figure of the times a drawing shows; by default the mean. */
  readonly aggregate?: 'mean' | 'median' | 'p90' | 'p95' | 'total';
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
    readonly details?: DfgDetails,
  ) {
    super();
  }

  toTable(): Table<object> {
    return new Table(this.edges, [
      { key: 'from', label: 'From' },
      { key: 'to', label: 'To' },
      { key: 'count', label: 'Count' },
      { key: 'meanSeconds', label: 'Mean time', format: 'duration' },
      { key: 'cases', label: 'Cases' },
      { key: 'waitSeconds', label: 'Mean wait', format: 'duration' },
      { key: 'medianWaitSeconds', label: 'Median wait', format: 'duration' },
      { key: 'p90WaitSeconds', label: '90% within', format: 'duration' },
      { key: 'p95WaitSeconds', label: '95% within', format: 'duration' },
      { key: 'totalWaitSeconds', label: 'Total wait', format: 'duration' },
    ]);
  }

  toJSON(): {
    edges: readonly FollowsEdge[];
    starts: Record<string, number>;
    ends: Record<string, number>;
    activities: readonly ActivityWork[];
  } {
    return {
      edges: this.edges,
      starts: Object.fromEntries(this.starts),
      ends: Object.fromEntries(this.ends),
      activities: this.details?.work ?? [],
    };
  }
}

/** How often each activity occurs, by its code. */
export function activityCounts(log: EventLog): number[] {
  const counts = log.activities.map(() => 0);
  for (const { codes, cases } of log.variants()) for (const code of codes) counts[code] += cases;
  return counts;
}

/** The uses of one edge or activity. */
class Tally {
  count = 0;
  cases = 0;
  /** From end to end, for an edge; the events with a time, for an activity. */
  timed = 0;
  milliseconds = 0;
  readonly durations = new Durations();
  private lastCase = -1;

  use(caseIndex: number): void {
    this.count++;
    if (caseIndex !== this.lastCase) this.cases++;
    this.lastCase = caseIndex;
  }
}

/** Counts the events of a log, case by case. */
class Counter {
  /** By activity; nothing for one that is left out. */
  readonly nodes: (Tally | undefined)[];
  /** By `from * activities + to`, in order of first appearance. */
  readonly edges = new Map<number, Tally>();
  readonly starts = new Map<string, number>();
  readonly ends = new Map<string, number>();
  private readonly columns: Pick<EventLog, 'activities' | 'activityCodes' | 'times' | 'clock'>;
  private readonly startTimes?: EventLog['startTimes'];

  constructor(log: EventLog, kept: readonly number[]) {
    const { activities, activityCodes, times, clock } = log;
    this.columns = { activities, activityCodes, times, clock };
    if (log.eventAttributes.has(Keys.start)) this.startTimes = log.startTimes;
    this.nodes = activities.map(() => undefined);
    for (const code of kept) this.nodes[code] = new Tally();
  }

  addCase(index: number, first: number, stop: number): void {
    const { activities, activityCodes, times, clock } = this.columns;
    let previous = -1;
    let previousEnd = Number.NaN;
    for (let event = first; event < stop; event++) {
      const code = activityCodes.get(event);
      const node = this.nodes[code];
      if (!node) continue;
      const end = clock.reading(times.get(event));
      const start = this.startTimes ? Math.min(end, clock.reading(this.startTimes.get(event))) : end;
      node.use(index);
      if (this.startTimes) node.durations.add((end - start) / 1000);
      if (!Number.isNaN(end)) node.timed++;
      if (previous < 0) addOne(this.starts, activities[code]);
      else this.addEdge(previous * activities.length + code, index, end - previousEnd, start - previousEnd);
      previous = code;
      previousEnd = end;
    }
    if (previous >= 0) addOne(this.ends, activities[previous]);
  }

  private addEdge(key: number, index: number, endToEnd: number, wait: number): void {
    const edge = this.edges.get(key) ?? new Tally();
    if (edge.count === 0) this.edges.set(key, edge);
    edge.use(index);
    if (Number.isNaN(endToEnd)) return;
    edge.timed++;
    edge.milliseconds += endToEnd;
    edge.durations.add(wait > 0 ? wait / 1000 : 0);
  }
}

function addOne(counts: Map<string, number>, activity: string): void {
  counts.set(activity, (counts.get(activity) ?? 0) + 1);
}

/** The graph of a log, as if it had only its `most` frequent activities. */
export function discoverDfg(log: EventLog, most = Number.POSITIVE_INFINITY, monitor: Monitor = unmonitored): Dfg {
  const { activities: names, offsets, caseCount, clock } = log;
  const byCount = (count: (code: number) => number) => [...names.keys()].sort((a, b) => count(b) - count(a));
  const counts = most < names.length ? activityCounts(log) : [];
  const counter = new Counter(log, byCount((code) => counts[code] ?? 0).slice(0, most));
  for (let index = 0; index < caseCount; index++) {
    if (index % 1024 === 0) {
      monitor.checkpoint();
      monitor.progress(index, caseCount);
    }
    counter.addCase(index, offsets.get(index), offsets.get(index + 1));
  }
  const edges = [...counter.edges].map(([key, tally]) =>
    edgeOf(names[Math.floor(key / names.length)], names[key % names.length], tally),
  );
  const work = byCount((code) => counter.nodes[code]?.count ?? 0).flatMap((code) => {
    const tally = counter.nodes[code];
    return tally ? workOf(names[code], tally) : [];
  });
  return new Dfg(
    new Map(work.map(({ activity, count }) => [activity, count])),
    edges.sort((a, b) => b.count - a.count),
    counter.starts,
    counter.ends,
    'frequency',
    { work, ...(clock.hours && { workingHours: clock.description }) },
  );
}

function edgeOf(from: string, to: string, { count, cases, timed, milliseconds, durations }: Tally): FollowsEdge {
  const { mean, median, p90, p95, total } = durations.spread();
  return {
    from,
    to,
    count,
    meanSeconds: timed > 0 ? milliseconds / timed / 1000 : null,
    cases,
    waitSeconds: mean,
    medianWaitSeconds: median,
    p90WaitSeconds: p90,
    p95WaitSeconds: p95,
    totalWaitSeconds: total,
  };
}

function workOf(activity: string, { count, cases, timed, durations }: Tally): ActivityWork {
  const { mean, median, p90, p95, total } = durations.spread();
  // In a log without start times nothing was collected, and an event takes no time.
  const none = timed > 0 ? 0 : null;
  return {
    activity,
    count,
    cases,
    serviceSeconds: mean ?? none,
    medianServiceSeconds: median ?? none,
    p90ServiceSeconds: p90 ?? none,
    p95ServiceSeconds: p95 ?? none,
    totalServiceSeconds: total ?? none,
  };
}
