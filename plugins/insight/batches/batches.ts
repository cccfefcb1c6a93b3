import { caseOfEvent, type EventLog, Table, Tabular } from 'sluice-pm/sdk';

export const KINDS = ['simultaneous', 'start', 'end', 'sequential', 'concurrent'] as const;

/** How the events of a batch lie in time. */
export type BatchKind = (typeof KINDS)[number];

/** Events of one activity that one resource did together. */
export interface Batch {
  readonly kind: BatchKind;
  readonly start: Date;
  readonly end: Date;
  /** The distinct cases of its events. */
  readonly cases: readonly string[];
  /** `index` is the event's position in the log. */
  readonly events: readonly {
    readonly case: string;
    readonly index: number;
    readonly start: Date;
    readonly end: Date;
  }[];
}

/** The batches of one activity and resource, in order of time. */
export interface BatchGroup {
  readonly activity: string;
  readonly resource: string;
  readonly count: number;
  readonly batches: readonly Batch[];
}

/** Batches as ranges of a sorted list of events; objects are only made for those who ask. */
export interface BatchRanges {
  readonly events: Int32Array;
  readonly starts: Float64Array;
  readonly ends: Float64Array;
  /** `ranges` has three numbers for each batch: where it begins in `events`, where it stops, and its index in `KINDS`. */
  readonly groups: readonly { readonly activity: string; readonly resource: string; readonly ranges: Int32Array }[];
}

/** The batches of a log. */
export class Batches extends Tabular {
  static override readonly typeId: string = 'Batches';
  #groups?: readonly BatchGroup[];

  /** @internal */
  constructor(
    /** How many there are of each kind. */
    readonly summary: Readonly<Record<BatchKind, number>>,
    private readonly log: EventLog,
    private readonly found: BatchRanges,
  ) {
    super();
  }

  static readonly codec = {
    version: 1,
    encode: ({ summary, log, found }: Batches) => ({ summary, log, found }),
    decode: ({ summary, log, found }: { summary: Batches['summary']; log: EventLog; found: BatchRanges }) =>
      new Batches(summary, log, found),
  };

  /** The most batches first. */
  get groups(): readonly BatchGroup[] {
    this.#groups ??= this.found.groups.map(({ activity, resource, ranges }) => {
      const batches = Array.from({ length: ranges.length / 3 }, (_, at) =>
        this.batch(ranges.subarray(at * 3, at * 3 + 3)),
      );
      return { activity, resource, count: batches.length, batches };
    });
    return this.#groups;
  }

  /** A row per batch, numbered from 1. */
  toTable(): Table<object> {
    const rows = this.groups.flatMap(({ activity, resource, batches }) =>
      batches.map(({ kind, start, end, events, cases }) => ({
        activity,
        resource,
        kind,
        start,
        end,
        events: events.length,
        cases,
      })),
    );
    const keys = ['batch', 'activity', 'resource', 'kind', 'start', 'end', 'events', 'cases'];
    return new Table(
      rows.map((row, at) => ({ batch: at + 1, ...row })),
      keys.map((key) => ({
        key,
        label: key[0].toUpperCase() + key.slice(1) + (key === 'start' || key === 'end' ? ' (UTC)' : ''),
      })),
    );
  }

  toJSON(): Pick<Batches, 'summary' | 'groups'> {
    return { summary: this.summary, groups: this.groups };
  }

  private batch([from, to, kind]: Int32Array): Batch {
    const { log, found } = this;
    const events = Array.from(found.events.subarray(from, to), (index) => ({
      case: log.caseAt(caseOfEvent(log, index)).id,
      index,
      start: new Date(found.starts[index]),
      end: new Date(found.ends[index]),
    }));
    const end = new Date(
      events.reduce((latest, event) => Math.max(latest, Number(event.end)), Number.NEGATIVE_INFINITY),
    );
    return {
      kind: KINDS[kind],
      start: events[0].start,
      end,
      cases: [...new Set(events.map((event) => event.case))],
      events,
    };
  }
}
