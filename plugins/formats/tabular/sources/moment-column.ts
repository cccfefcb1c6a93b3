import { offsetsIn } from 'sluice-pm/plugins/local-time';
import { ColumnBuilder, formatTimestamp, type TimeZone } from 'sluice-pm/sdk';
import type { Moments } from '../detection/dates/date-column.js';
import { BLOCK, TextColumn } from './text-column.js';

const [FIRST_TIME, LAST_TIME] = [Date.parse('0000-01-01T00:00Z'), Date.parse('9999-12-31T23:59:59.999Z')];
const MINUTE = 60_000;

/** A column whose file gives times as numbers. They become text only where text is asked for. */
export class MomentColumn extends TextColumn {
  /** Whether it was given a time outside the years 0 to 9999. Databases write the largest one for "never". */
  hasEndless = false;
  private readonly times = new ColumnBuilder();
  private readonly nanos = new ColumnBuilder();
  /** Detection compares the codes of the first rows, so there a time that recurs keeps its code. */
  private readonly early = new Map<number, number>();
  private lastTime = Number.NaN;
  private lastNanos = 0;
  private lastMomentCode = 0;

  /** `isLocal` says that its times are those of a wall clock, in a zone that the file does not name. Others may have a `zoneName`. */
  constructor(
    name: string,
    private readonly isLocal: boolean,
    readonly zoneName?: string,
  ) {
    super(name, 'date');
    this.times.push(Number.NaN);
  }

  /** `time` is in milliseconds since 1970, and `nanos` is past the millisecond. */
  codeOfMoment(time: number, nanos: number): number {
    if (time === this.lastTime && nanos === this.lastNanos) return this.lastMomentCode;
    if (!isInCalendar(time)) {
      this.hasEndless = true;
      return 0;
    }
    this.lastMomentCode = this.listMoment(time, nanos);
    this.lastTime = time;
    this.lastNanos = nanos;
    return this.lastMomentCode;
  }

  /** For a time that is a count of 10^-`digits` seconds since 1970. */
  codeOfCount(count: bigint, digits: number): number {
    const near = Number(count);
    if (digits <= 3) return this.codeOfMoment(near * 10 ** (3 - digits), 0);
    if (digits === 6 && Number.isSafeInteger(near)) {
      const time = Math.floor(near / 1000);
      return this.codeOfMoment(time, (near - time * 1000) * 1000);
    }
    const nanos = digits === 6 ? count * 1000n : count;
    const finer = ((nanos % 1_000_000n) + 1_000_000n) % 1_000_000n;
    return this.codeOfMoment(Number((nanos - finer) / 1_000_000n), Number(finer));
  }

  /** As `codeOfCount`, by the two halves of each count, which spares making a bigint. */
  codeCounts(counts: BigInt64Array, digits: number, codes: Int32Array): void {
    const halves = new Int32Array(counts.buffer, counts.byteOffset, 2 * counts.length);
    const perMilli = 10 ** (digits - 3);
    const [whole, rest] = [Math.floor(2 ** 32 / perMilli), 2 ** 32 % perMilli];
    for (let at = 0; at < counts.length; at++) {
      const high = halves[2 * at + 1];
      const small = high * rest + (halves[2 * at] >>> 0);
      const millis = Math.floor(small / perMilli);
      codes[at] = this.codeOfMoment(high * whole + millis, (small - millis * perMilli) * (1e6 / perMilli));
    }
  }

  moments(zone: TimeZone): Moments {
    const nanos = this.nanos.length > 0 ? this.nanos : undefined;
    if (!this.isLocal) return { times: this.times, offsets: this.ownOffsets(), nanos };
    const [times, offsets] = [new ColumnBuilder(), new ColumnBuilder()];
    times.push(Number.NaN);
    for (let code = 1; code < this.size; code++) {
      const wallClock = this.times.get(code);
      const offset = zone(wallClock);
      times.push(wallClock - offset * MINUTE);
      if (offset !== 0) offsets.set(code, offset);
    }
    return { times, offsets, nanos };
  }

  protected override block(index: number): string[] {
    return Array.from({ length: Math.min(BLOCK, this.size - index * BLOCK) }, (_, at) =>
      this.value(index * BLOCK + at),
    );
  }

  override value(code: number): string {
    if (code === 0) return '';
    const text = formatTimestamp(this.times.get(code), 0, this.nanos.get(code));
    return this.isLocal ? text.slice(0, -'+00:00'.length) : text;
  }

  private ownOffsets(): ColumnBuilder | undefined {
    if (this.zoneName === undefined || this.zoneName === 'UTC') return undefined;
    const offsetAt = offsetsIn(this.zoneName);
    const offsets = new ColumnBuilder();
    for (let code = 0; code < this.size; code++) offsets.push(offsetAt(this.times.get(code)));
    return offsets;
  }

  private listMoment(time: number, nanos: number): number {
    if (this.size < BLOCK) {
      const known = this.early.get(time);
      if (known !== undefined && this.nanos.get(known) === nanos) return known;
      this.early.set(time, this.size);
    }
    this.times.push(time);
    if (nanos !== 0) this.nanos.set(this.size, nanos);
    return this.size++;
  }
}

/** Whether a time is in the years 0 to 9999. */
export function isInCalendar(time: number): boolean {
  return time >= FIRST_TIME && time <= LAST_TIME;
}

export function endlessWarning(name: string): string {
  return `column "${name}" has times outside the years 0 to 9999, which are read as no value.`;
}
