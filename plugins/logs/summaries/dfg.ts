// The directly-follows graph: how often, and how soon, one activity comes right after another in a case.
import { ColumnWindow, Durations, durationFormat, openMarks } from 'sluice-pm/experimental';
import { type Clock, type EventLog, Keys, type Monitor, Table, Tabular, unmonitored } from 'sluice-pm/sdk';
import { type Bypass, findBypasses } from './bypasses.js';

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
  /** How many cases the log has. */
  readonly cases?: number;
  /** @internal Where its paths pass activities that it hides. */
  readonly bypasses?: readonly Bypass[];
  /** The clock's description, if only working time was counted. */
  readonly workingHours?: string;
  /** The cases that are marked open. Their paths count, but they have no end. */
  readonly open?: number;
  /** Which figure of the times a drawing shows; by default the mean. */
  readonly aggregate?: 'mean' | 'median' | 'p90' | 'p95' | 'total';
}

/** A directly-follows graph. Edges are listed from the most frequent down. */
export class Dfg extends Tabular {
  static override readonly typeId: string = 'Dfg';
  /** What its view says of cases that seem to be open. */
  declare readonly remark?: string;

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
    const format = durationFormat(this.details?.workingHours);
    return new Table(this.edges, [
      { key: 'from', label: 'From' },
      { key: 'to', label: 'To' },
      { key: 'count', label: 'Count' },
      { key: 'meanSeconds', label: 'Mean time', format },
      { key: 'cases', label: 'Cases' },
      { key: 'waitSeconds', label: 'Mean wait', format },
      { key: 'medianWaitSeconds', label: 'Median wait', format },
      { key: 'p90WaitSeconds', label: '90% within', format },
      { key: 'p95WaitSeconds', label: '95% within', format },
      { key: 'totalWaitSeconds', label: 'Total wait', format },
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
  for (const { codes, cases } of log.variants()) for (let at = 0; at < codes.length; at++) counts[codes[at]] += cases;
  return counts;
}

const TABLE_SIZE = 1 << 16;

/** The uses of one edge or activity. */
class Tally {
  count = 0;
  cases = 0;
  /** The uses that have a time, and their sum: for an edge, from end to end. */
  timed = 0;
  // As a float from the start, like the total of `Durations`.
  milliseconds = -0;
  readonly durations = new Durations();
  private lastCase = -1;

  use(caseIndex: number, milliseconds: number): void {
    this.count++;
    if (!Number.isNaN(milliseconds)) {
      this.timed++;
      this.milliseconds += milliseconds;
    }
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
  /** The same edges in a table, which is quicker, while the activities are few. */
  private readonly table: (Tally | undefined)[];
  private readonly codes: ColumnWindow;
  private readonly times: ColumnWindow;
  private readonly startTimes?: ColumnWindow;
  private readonly activities: readonly string[];
  private readonly clock?: Clock;
  private readonly open?: Uint8Array;

  constructor(log: EventLog, kept: readonly number[]) {
    this.activities = log.activities;
    this.open = openMarks(log)?.flags;
    [this.codes, this.times] = [new ColumnWindow(log.activityCodes), new ColumnWindow(log.times)];
    if (log.eventAttributes.has(Keys.start)) this.startTimes = new ColumnWindow(log.startTimes);
    if (log.workingHours) this.clock = log.clock;
    this.table = new Array(Math.min(TABLE_SIZE, log.activities.length ** 2)).fill(undefined);
    this.nodes = log.activities.map(() => undefined);
    for (const code of kept) this.nodes[code] = new Tally();
  }

  addCase(index: number, first: number, stop: number): void {
    this.codes.cover(first, stop);
    this.times.cover(first, stop);
    this.startTimes?.cover(first, stop);
    const last = this.addEvents(index, first, stop);
    if (last < 0) return;
    const { activities, codes, nodes } = this;
    let opening = first - codes.offset;
    while (nodes[codes.values[opening]] === undefined) opening++;
    addOne(this.starts, activities[codes.values[opening]]);
    if (!this.open?.[index]) addOne(this.ends, activities[last]);
  }

  /** Gives the last activity that was counted, or -1. */
  private addEvents(index: number, first: number, stop: number): number {
    const { activities, codes, times, startTimes, clock, table, nodes } = this;
    let previous = -1;
    let previousEnd = Number.NaN;
    for (let event = first; event < stop; event++) {
      const code = codes.values[event - codes.offset] | 0;
      const node = nodes[code];
      if (node === undefined) continue;
      const time = times.values[event - times.offset];
      const end = clock ? clock.reading(time) : time;
      let start = end;
      if (startTimes) {
        const begun = startTimes.values[event - startTimes.offset];
        start = Math.min(end, clock ? clock.reading(begun) : begun);
        node.durations.add((end - start) / 1000);
      }
      node.use(index, end - start);
      if (previous >= 0) {
        const key = previous * activities.length + code;
        const edge = (key < TABLE_SIZE ? table[key] : this.edges.get(key)) ?? this.newEdge(key);
        edge.use(index, end - previousEnd);
        edge.durations.add(Math.max(0, start - previousEnd) / 1000);
      }
      previous = code;
      previousEnd = end;
    }
    return previous;
  }

  private newEdge(key: number): Tally {
    const edge = new Tally();
    this.edges.set(key, edge);
    if (key < TABLE_SIZE) this.table[key] = edge;
    return edge;
  }
}

function addOne(counts: Map<string, number>, activity: string): void {
  counts.set(activity, (counts.get(activity) ?? 0) + 1);
}

/** A report's findings and its map both need the whole graph. */
const wholeGraphs = new WeakMap<EventLog, Dfg>();

/** The graph of a log, as if it had only its `most` frequent activities. */
export function discoverDfg(log: EventLog, most = Number.POSITIVE_INFINITY, monitor: Monitor = unmonitored): Dfg {
  if (most < log.activities.length) return countFollows(log, most, monitor);
  const dfg = wholeGraphs.get(log) ?? countFollows(log, most, monitor);
  wholeGraphs.set(log, dfg);
  return dfg;
}

function countFollows(log: EventLog, most: number, monitor: Monitor): Dfg {
  const { activities: names, offsets, caseCount, clock } = log;
  const byCount = (count: (code: number) => number) => [...names.keys()].sort((a, b) => count(b) - count(a));
  const open = openMarks(log)?.count;
  const counts = most < names.length ? activityCounts(log) : [];
  const shown = byCount((code) => counts[code] ?? 0).slice(0, most);
  const counter = new Counter(log, shown);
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
    {
      work,
      cases: caseCount,
      ...(most < names.length && { bypasses: findBypasses(log, shown) }),
      ...(clock.hours && { workingHours: clock.description }),
      ...(open && { open }),
    },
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
