// Settles the demands between all pairs of different activities in two passes over a trace. The activities in each
// scope of an event are a set of bits, so one operation deals with 32 targets.
import type { Demand, Scope } from '../rules/templates.js';
import type { Positions } from './positions.js';

const SCOPES: readonly Scope[] = ['later', 'untilNext', 'next', 'earlier', 'sincePrevious', 'previous', 'anywhere'];
export const KINDS = 2 * SCOPES.length;

/** A number below `KINDS`. The kind that forbids follows the one that wants. */
export function kindOf({ scope, forbids }: Omit<Demand, 'by'>): number {
  return 2 * SCOPES.indexOf(scope) + Number(forbids);
}

const [LATER, EARLIER, ANYWHERE] = (['later', 'earlier', 'anywhere'] as const).map((scope) =>
  kindOf({ scope, forbids: false }),
);

/** The position of the lowest bit that is set. */
export function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}

/** Each activating activity, kind of demand and target has a bit in `failed` and `watched`. */
export class DemandSweep {
  /** How many words hold the targets of one activity and kind. */
  readonly words: number;
  /** The demands that some event of the last trace missed. It is valid for the activities that the trace has. */
  readonly failed: Int32Array;
  readonly watched: Int32Array;
  /** By watched bit, the events that have missed the demand so far. */
  private misses = new Float64Array(0);
  /** The activities met so far, the latest first. */
  private readonly recent: Int32Array;
  private readonly seen: Int32Array;
  private readonly between: Int32Array;

  constructor(activities: number) {
    this.words = (activities + 31) >> 5;
    this.failed = new Int32Array(activities * KINDS * this.words);
    this.watched = new Int32Array(this.failed.length);
    this.recent = new Int32Array(activities);
    this.seen = new Int32Array(this.words);
    this.between = new Int32Array(this.words);
  }

  bitOf(activity: number, kind: number, target: number): number {
    return (activity * KINDS + kind) * this.words * 32 + target;
  }

  watch(bit: number): void {
    if (this.misses.length === 0) this.misses = new Float64Array(this.failed.length * 32);
    this.watched[bit >> 5] |= 1 << bit;
  }

  missesOf(bit: number): number {
    return this.misses[bit];
  }

  /** Takes a trace that so many cases follow, and its positions. */
  sweep(codes: Int32Array, { present, of }: Positions, cases: number): void {
    const { words, seen, failed } = this;
    for (let i = 0; i < present.length; i++)
      for (let slot = present[i] * KINDS * words, end = slot + KINDS * words; slot < end; slot++) failed[slot] = 0;
    this.walk(codes, 0, 1, EARLIER, cases);
    this.walk(codes, codes.length - 1, -1, LATER, cases);
    for (let i = 0; i < present.length; i++) {
      const events = cases * of[present[i]].length;
      for (let word = 0, slot = (present[i] * KINDS + ANYWHERE) * words; word < words; word++, slot++) {
        this.note(slot, ~seen[word], events);
        this.note(slot + words, seen[word], events);
      }
    }
  }

  /** Settles the three scopes that lie behind each event, whose kinds start at `first`. */
  private walk(codes: Int32Array, start: number, step: number, first: number, cases: number): void {
    const { words, recent, seen, between } = this;
    const last = codes.length - 1 - start;
    for (let word = 0; word < words; word++) seen[word] = 0;
    for (let at = start, met = 0, neighbour = -1; at >= 0 && at < codes.length; at += step) {
      const activity = codes[at];
      // The rest of a run of one activity has the same behind it as its first event, but no other activity near.
      let repeats = 0;
      for (; at !== last && codes[at + step] === activity; at += step) repeats++;
      let depth = 0;
      for (let moving = activity; ; depth++) {
        const other = depth < met ? recent[depth] : activity;
        recent[depth] = moving;
        if (other === activity) break;
        between[other >> 5] |= 1 << other;
        moving = other;
      }
      if (depth === met) met++;
      for (let word = 0, slot = (activity * KINDS + first) * words; word < words; word++, slot++) {
        const beside = neighbour >> 5 === word ? 1 << neighbour : 0;
        this.note(slot, ~seen[word], cases + cases * repeats);
        this.note(slot + words, seen[word], cases + cases * repeats);
        this.note(slot + 2 * words, ~between[word], cases);
        this.note(slot + 4 * words, ~beside, cases);
        this.note(slot + 5 * words, beside, cases);
        between[word] = 0;
        if (repeats === 0) continue;
        this.note(slot + 2 * words, -1, cases * repeats);
        this.note(slot + 4 * words, -1, cases * repeats);
      }
      seen[activity >> 5] |= 1 << activity;
      neighbour = activity;
    }
  }

  private note(slot: number, targets: number, events: number): void {
    this.failed[slot] |= targets;
    for (let bits = targets & this.watched[slot]; bits !== 0; bits &= bits - 1)
      this.misses[slot * 32 + lowestBit(bits)] += events;
  }
}
