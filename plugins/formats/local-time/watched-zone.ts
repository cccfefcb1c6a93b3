import { type TimeZone, timeZone } from 'sluice-pm/sdk';

const MINUTE = 60_000;
/** No change of the clocks for summer time is longer than this. */
const LONGEST_CHANGE = 180 * MINUTE;

/** A time zone that notices the local times which a change of the clocks repeats or skips. */
export class WatchedZone {
  /** Read times with this, then ask for the `warnings`. */
  readonly zone: TimeZone;
  private readonly repeated = new Set<number>();
  private readonly skipped = new Set<number>();

  constructor(private readonly name?: string) {
    const zone = timeZone(name);
    const watched: TimeZone = (wallClock) => {
      // All through a doubtful hour the zone still gives the old offset, so the new one is at most that hour away.
      const offset = zone(wallClock);
      const change = zone(wallClock + LONGEST_CHANGE) - offset;
      if (change !== 0 && zone(wallClock + Math.abs(change) * MINUTE) !== offset)
        (change < 0 ? this.repeated : this.skipped).add(wallClock);
      return offset;
    };
    this.zone = name === undefined ? zone : watched;
  }

  /** A line for each kind of doubt, with the first time that raised it. */
  warnings(): string[] {
    const kinds = [
      [this.repeated, `occurs twice in ${this.name}, and is read as the first, so events may be out of order`],
      [this.skipped, `does not exist in ${this.name}, and is read as if the clocks had not yet gone forward`],
    ] as const;
    return kinds.flatMap(([times, problem]) => {
      const [first] = times;
      if (first === undefined) return [];
      const time = new Date(first).toISOString().slice(0, 19).replace('T', ' ');
      const others = times.size > 1 ? ` (and ${times.size - 1} more)` : '';
      return `${time}${others} ${problem}. Check timezone=, or export times with their offset.`;
    });
  }
}
