// Resource behaviour indicators of Pika et al. (2017), over one window of time or over a row of them.
import { durationFormat, openMarks } from 'sluice-pm/experimental';
import {
  type Categories,
  type Clock,
  type EventFacts,
  type EventSpans,
  type Format,
  type Monitor,
  Table,
  type TableColumn,
} from 'sluice-pm/sdk';
import { codeOf, ratio } from './work.js';

export const MEASURES = {
  distinctActivities: ['Distinct activities', 'number'],
  activityFrequency: ['Activity frequency', 'percent'],
  activityCompletions: ['Events completed', 'number'],
  caseCompletions: ['Cases completed', 'number'],
  fractionCaseCompletions: ['Share of cases', 'percent'],
  averageWorkload: ['Workload', 'number'],
  multitasking: ['Multitasking', 'percent'],
  averageActivityDuration: ['Activity duration', 'duration'],
  averageCaseDuration: ['Case duration', 'duration'],
  interaction: ['Interaction', 'number'],
  socialPosition: ['Social position', 'percent'],
} as const satisfies Record<string, readonly [string, Format]>;

/** The name of one of the eleven measures of a resource. */
export type ResourceMeasure = keyof typeof MEASURES;

/** A resource's measures in a window. One that is undefined there, or needs `activity` or `other`, is `null`. */
export type ResourceProfile = { readonly resource: string } & Readonly<Record<ResourceMeasure, number | null>>;

/** The measures of each resource. */
export class ResourceProfiles extends Table<ResourceProfile> {
  static override readonly typeId: string = 'ResourceProfiles';
  /** Set if the log has no start times: what its view says in place of the measures that need them. */
  declare readonly remark?: string;
}

/** The measures of each resource in each day, week or month. `period` is the date on which that begins. */
export class ResourceTimeline extends Table<{ readonly period: string } & ResourceProfile> {
  static override readonly typeId: string = 'ResourceTimeline';
  /** Set if the log has no start times: what its view says in place of the measures that need them. */
  declare readonly remark?: string;
}

/** They take the time from an event's start to its end. */
export const NEED_STARTS: readonly string[] = ['averageWorkload', 'multitasking', 'averageActivityDuration'];

export function profileColumns(clock: Clock): TableColumn[] {
  const measures = Object.entries(MEASURES).map(([key, [label, format]]) => ({
    key,
    label,
    format: format === 'duration' ? durationFormat(clock) : format,
  }));
  return [{ key: 'resource', label: 'Resource' }, ...measures];
}

export interface Focus {
  resource?: string;
  activity?: string;
  other?: string;
}

/** What one resource did in one window. Times are in milliseconds. */
class Tally {
  readonly activities = new Set<number>();
  readonly colleagues = new Set<number>();
  events = 0;
  chosen = 0;
  chosenTime = 0;
  cases = 0;
  caseTime = 0;
  shared = 0;
  workTime = 0;
  busyTime = 0;
  multiTime = 0;
}

export class Profiler {
  readonly resources: Categories;
  private readonly activities: Categories;
  private readonly spans: EventSpans;
  private readonly codes: Partial<Record<keyof Focus, number>>;
  private edges: readonly number[] = [];
  private closed = false;
  private windows: { tallies: Map<number, Tally>; cases: number }[] = [];

  constructor(
    private readonly facts: EventFacts,
    { resource, activity, other }: Focus,
  ) {
    [this.resources, this.activities, this.spans] = [facts.resources(), facts.activities(), facts.spans()];
    this.codes = {
      resource: resource === undefined ? undefined : codeOf(this.resources, 'resource', resource),
      activity: activity === undefined ? undefined : codeOf(this.activities, 'activity', activity),
      other: other === undefined ? undefined : codeOf(this.resources, 'resource', other),
    };
  }

  /** The first start and the last end of some events; infinite if none has a time. */
  span(from = 0, to = this.spans.ends.length): [number, number] {
    let [first, last] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    for (let event = from; event < to; event++) {
      if (this.spans.starts[event] < first) first = this.spans.starts[event];
      if (this.spans.ends[event] > last) last = this.spans.ends[event];
    }
    return [first, last];
  }

  /** The profiles in each window between two neighbouring edges. With `closed`, the last edge belongs to the last window. */
  profiles(edges: readonly number[], closed: boolean, monitor: Monitor): ResourceProfile[][] {
    [this.edges, this.closed] = [edges, closed];
    this.windows = edges.slice(1).map(() => ({ tallies: new Map(), cases: 0 }));
    for (let trace = 0; trace < this.facts.log.caseCount; trace++) {
      monitor.checkpoint();
      this.countCase(trace);
    }
    this.countWork(monitor);
    const { resource: only, activity, other } = this.codes;
    const wanted = only === undefined ? [...this.resources.names.keys()] : [only];
    const idle = new Tally();
    return this.windows.map(({ tallies, cases }, window) => {
      const active = [...tallies.values()].filter(({ events }) => events > 0).length;
      return wanted.map((code) => {
        const tally = tallies.get(code) ?? idle;
        return {
          resource: this.resources.names[code],
          distinctActivities: tally.activities.size,
          activityFrequency: activity === undefined ? null : ratio(tally.chosen, tally.events),
          activityCompletions: tally.events,
          caseCompletions: tally.cases,
          fractionCaseCompletions: ratio(tally.cases, cases),
          averageWorkload: ratio(tally.workTime, this.between(edges[window], edges[window + 1])),
          multitasking: ratio(tally.multiTime, tally.busyTime),
          averageActivityDuration: ratio(tally.chosenTime / 1000, tally.chosen),
          averageCaseDuration: ratio(tally.caseTime / 1000, tally.cases),
          interaction: other === undefined ? null : tally.shared,
          socialPosition: ratio(Math.max(0, tally.colleagues.size - 1), active),
        };
      });
    });
  }

  /** In milliseconds, on the log's clock. */
  private between(from: number, to: number): number {
    const { clock } = this.facts.log;
    return clock.reading(to) - clock.reading(from);
  }

  /** The window that a time lies in, or -1. */
  private windowOf(time: number): number {
    const { edges } = this;
    const last = edges[edges.length - 1];
    if (!(time >= edges[0] && (time < last || (this.closed && time === last)))) return -1;
    let [low, high] = [0, edges.length - 2];
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if (edges[middle] <= time) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  private tally(window: number, resource: number): Tally {
    const { tallies } = this.windows[window];
    if (!tallies.has(resource)) tallies.set(resource, new Tally());
    return tallies.get(resource) as Tally;
  }

  private countCase(trace: number): void {
    const { starts, ends } = this.spans;
    const [from, to] = [trace, trace + 1].map((index) => this.facts.log.offsets.get(index));
    const [involved, teams] = [new Set<number>(), new Map<number, Set<number>>()];
    for (let event = from; event < to; event++) {
      const [resource, window] = [this.resources.codes.get(event), this.windowOf(ends[event])];
      if (resource >= 0 && !Number.isNaN(ends[event])) involved.add(resource);
      if (resource < 0 || window < 0) continue;
      const [tally, activity] = [this.tally(window, resource), this.activities.codes.get(event)];
      teams.set(window, (teams.get(window) ?? new Set<number>()).add(resource));
      tally.events++;
      tally.activities.add(activity);
      if (activity !== this.codes.activity) continue;
      tally.chosen++;
      tally.chosenTime += this.between(starts[event], ends[event]);
    }
    for (const [window, team] of teams) {
      for (const member of team) {
        const { colleagues } = this.tally(window, member);
        for (const colleague of team) colleagues.add(colleague);
      }
    }
    if (openMarks(this.facts.log)?.flags[trace]) return;
    const [first, last] = this.span(from, to);
    const window = this.windowOf(last);
    if (window < 0) return;
    this.windows[window].cases++;
    for (const resource of involved) {
      const tally = this.tally(window, resource);
      tally.cases++;
      tally.caseTime += this.between(first, last);
      if (involved.has(this.codes.other ?? -1)) tally.shared++;
    }
  }

  /** Sweeps each resource's starts and ends, and books the time between them by how many events are running. */
  private countWork(monitor: Monitor): void {
    const { edges, spans } = this;
    const lists = this.resources.names.map(() => ({ starts: [] as number[], ends: [] as number[] }));
    for (let event = 0; event < spans.ends.length; event++) {
      const [start, end] = [
        Math.max(edges[0], spans.starts[event]),
        Math.min(edges[edges.length - 1], spans.ends[event]),
      ];
      const list = start < end ? lists[this.resources.codes.get(event)] : undefined;
      list?.starts.push(start);
      list?.ends.push(end);
    }
    for (const [resource, list] of lists.entries()) {
      monitor.checkpoint();
      const [starts, ends] = [list.starts, list.ends].map((times) => Float64Array.from(times).sort());
      for (let begun = 0, done = 0, now = 0; done < ends.length; ) {
        const running = begun - done;
        const next = starts[begun] <= ends[done] ? starts[begun++] : ends[done++];
        if (running > 0) this.book(resource, now, next, running);
        now = next;
      }
    }
  }

  private book(resource: number, from: number, to: number, running: number): void {
    for (let now = from, window = this.windowOf(from); now < to; now = this.edges[++window]) {
      const [tally, time] = [this.tally(window, resource), this.between(now, Math.min(to, this.edges[window + 1]))];
      tally.workTime += time * running;
      tally.busyTime += time;
      if (running > 1) tally.multiTime += time;
    }
  }
}
