// When a wall clock is put forward or back.
import { offsetRules } from './timestamp.js';

const MINUTE = 60_000;
const WEEK = 7 * 86_400_000;
/** The search for a zone's changes spreads from here, which is near most logs. */
const ORIGIN = Date.UTC(2020, 0);
/** Before 1900 and after 2100 a zone keeps its offset, so that a far date costs no long search. */
const ZONE_FROM = Date.UTC(1900, 0);
const ZONE_TO = Date.UTC(2100, 0);

/** A stretch of time with one offset, in milliseconds. */
interface Stretch {
  from: number;
  to: number;
  readonly offset: number;
  /** How much of what is measured the wall clock has jumped over since the origin; a repeated hour counts as less than 0. */
  readonly skipped: number;
}

interface Zone {
  offsetAt(time: number): number;
  /** What lies between two times on the wall clock. */
  measure(from: number, to: number): number;
}

/** The stretches in order. Those of a zone are found only as far as they are asked for. */
export class OffsetChanges {
  private constructor(
    private readonly stretches: Stretch[],
    private readonly zone?: Zone,
  ) {}

  static ofZone(name: string, measure: Zone['measure']): OffsetChanges {
    const minutesAt = offsetRules(name);
    const offsetAt = (time: number): number => minutesAt(time) * MINUTE;
    return new OffsetChanges([{ from: ORIGIN, to: ORIGIN + 1, offset: offsetAt(ORIGIN), skipped: 0 }], {
      offsetAt,
      measure,
    });
  }

  /** Nothing says when between two times the offset changed, so each time is simply read on its own wall clock. */
  static recorded(offsets: readonly (readonly [time: number, minutes: number])[]): OffsetChanges {
    return new OffsetChanges(
      offsets.map(([time, minutes], at) => ({
        from: at === 0 ? Number.NEGATIVE_INFINITY : time,
        to: offsets[at + 1]?.[0] ?? Number.POSITIVE_INFINITY,
        offset: minutes * MINUTE,
        skipped: 0,
      })),
    );
  }

  stretchAt(time: number): Readonly<Stretch> {
    const { stretches, zone } = this;
    while (zone && time >= stretches[stretches.length - 1].to) this.searchLater(zone);
    while (zone && time < stretches[0].from) this.searchEarlier(zone);
    let low = 0;
    let high = stretches.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if (stretches[middle].from <= time) low = middle;
      else high = middle - 1;
    }
    return stretches[low];
  }

  private searchLater({ offsetAt, measure }: Zone): void {
    const last = this.stretches[this.stretches.length - 1];
    const next = last.to + WEEK;
    const offset = offsetAt(next);
    if (offset === last.offset) {
      last.to = next > ZONE_TO ? Number.POSITIVE_INFINITY : next;
      return;
    }
    const change = changeBetween(offsetAt, last.to - 1, next);
    const skipped = last.skipped + measure(change + last.offset, change + offset);
    last.to = change;
    this.stretches.push({ from: change, to: next + 1, offset, skipped });
  }

  private searchEarlier({ offsetAt, measure }: Zone): void {
    const [first] = this.stretches;
    const next = first.from - WEEK;
    const offset = offsetAt(next);
    if (offset === first.offset) {
      first.from = next < ZONE_FROM ? Number.NEGATIVE_INFINITY : next;
      return;
    }
    const change = changeBetween(offsetAt, next, first.from);
    const skipped = first.skipped - measure(change + offset, change + first.offset);
    first.from = change;
    this.stretches.unshift({ from: next, to: change, offset, skipped });
  }
}

/** The first second with the later offset. */
function changeBetween(offsetAt: Zone['offsetAt'], from: number, to: number): number {
  const before = offsetAt(from);
  let low = Math.floor(from / 1000);
  let high = Math.ceil(to / 1000);
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (offsetAt(middle * 1000) === before) low = middle;
    else high = middle;
  }
  return high * 1000;
}
