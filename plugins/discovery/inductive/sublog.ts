import type { Variant } from 'sluice-pm/sdk';

/** A multiset of traces, as the miner passes it down. Activities are numbered from 0 in the order of their names. */
export interface Sublog {
  readonly names: readonly string[];
  /** The distinct non-empty traces, one after the other. */
  readonly events: Int32Array;
  /** Trace `i` has the events from `offsets[i]` up to `offsets[i + 1]`. */
  readonly offsets: readonly number[];
  /** How many cases follow each trace. */
  readonly counts: readonly number[];
  /** How many cases are empty. */
  readonly empty: number;
}

/** Collects traces event by event. Equal traces become one, and their counts add up. */
export class SublogBuilder {
  private events = new Int32Array(256);
  private length = 0;
  private hash = 0;
  private empty = 0;
  private readonly offsets = [0];
  private readonly counts: number[] = [];
  private readonly traceByHash = new Map<number, number>();

  constructor(private readonly names: readonly string[]) {}

  add(activity: number): void {
    if (this.length === this.events.length) {
      const grown = new Int32Array(this.length * 4);
      grown.set(this.events);
      this.events = grown;
    }
    this.events[this.length++] = activity;
    this.hash = (Math.imul(this.hash, 0x01000193) + activity + 1) & 0x3fffffff;
  }

  endTrace(count: number): void {
    const start = this.offsets[this.counts.length];
    let slot = this.hash;
    this.hash = 0;
    if (start === this.length) {
      this.empty += count;
      return;
    }
    for (let trace = this.traceByHash.get(slot); trace !== undefined; trace = this.traceByHash.get(++slot)) {
      if (!this.repeats(trace, start)) continue;
      this.counts[trace] += count;
      this.length = start;
      return;
    }
    this.traceByHash.set(slot, this.counts.length);
    this.counts.push(count);
    this.offsets.push(this.length);
  }

  /** The sublog, with only the activities that occur in it. */
  finish(): Sublog {
    const events = this.events.subarray(0, this.length);
    const codes = new Int32Array(this.names.length);
    for (let i = 0; i < events.length; i++) codes[events[i]] = 1;
    const names = this.names.filter((_, activity) => codes[activity] === 1);
    for (let activity = 0, next = 0; activity < codes.length; activity++) if (codes[activity]) codes[activity] = next++;
    if (names.length < codes.length) recode(events, codes);
    return { names, events, offsets: this.offsets, counts: this.counts, empty: this.empty };
  }

  private repeats(trace: number, start: number): boolean {
    const { events, offsets, length } = this;
    const shift = offsets[trace] - start;
    if (offsets[trace + 1] - shift !== length) return false;
    for (let i = start; i < length; i++) if (events[i] !== events[i + shift]) return false;
    return true;
  }
}

function recode(events: Int32Array, codes: Int32Array): void {
  for (let i = 0; i < events.length; i++) events[i] = codes[events[i]];
}

/** A whole log. Sorting the names makes the model independent of the order of the cases. */
export function sublogOf(variants: readonly Variant[], activities: readonly string[]): Sublog {
  const names = activities.toSorted();
  const rank = new Map(names.map((name, index) => [name, index]));
  const traces = variants.filter(({ codes }) => codes.length > 0);
  const offsets = [0];
  const events = new Int32Array(traces.reduce((sum, { codes }) => sum + codes.length, 0));
  for (const { codes } of traces) {
    const start = offsets[offsets.length - 1];
    events.set(codes, start);
    offsets.push(start + codes.length);
  }
  recode(
    events,
    Int32Array.from(activities, (name) => rank.get(name) ?? 0),
  );
  const empty = variants.find(({ codes }) => codes.length === 0)?.cases ?? 0;
  return { names, events, offsets, counts: traces.map(({ cases }) => cases), empty };
}

/** How many cases are not empty. */
export function caseCount({ counts }: Sublog): number {
  return counts.reduce((sum, count) => sum + count, 0);
}
