// Tells a table that runs newest first, whose events with the same time must then be taken from the bottom up.

/** A table runs backwards if its times fall at least this many times as often as they rise. */
const FALLS_PER_RISE = 10;
/** Unless its rows fall overall, it needs a fall for every so many ties: one misplaced row must not turn them all. */
const TIES_PER_FALL = 20;
/** With this many rises, and fewer falls, the rest of a table need not be looked at. */
const DECISIVE_RISES = 100;

/** Some whole cases of a table. */
export interface TimedRows {
  /** In the table's order; NaN for a row without a time. */
  readonly times: ArrayLike<number>;
  /** Positions in `times`, case by case. Case `c` has those from `offsets[c]` up to `offsets[c + 1]`. */
  readonly order: ArrayLike<number>;
  readonly offsets: ArrayLike<number>;
}

/**
 * What shows that a table runs newest first, if anything does. The steps within cases decide. Where each case has a
 * single time, as when it takes less than the day that the table gives, only the steps between rows can.
 */
export function newestFirst(parts: Iterable<TimedRows>): 'cases' | 'rows' | undefined {
  const withinCases = new Trend();
  const betweenRows = new Trend();
  for (const { times, order, offsets } of parts) {
    for (let index = 0; index + 1 < offsets.length; index++) {
      withinCases.restart();
      for (let at = offsets[index]; at < offsets[index + 1]; at++) withinCases.add(times[order[at]]);
      if (withinCases.rises > Math.max(DECISIVE_RISES, withinCases.falls)) return undefined;
    }
    for (let row = 0; row < times.length; row++) betweenRows.add(times[row]);
  }
  const { rises, falls, ties } = withinCases;
  if (rises + falls === 0) return betweenRows.isFalling ? 'rows' : undefined;
  return withinCases.isFalling && (betweenRows.isFalling || falls * TIES_PER_FALL >= ties) ? 'cases' : undefined;
}

class Trend {
  rises = 0;
  falls = 0;
  ties = 0;
  private last = Number.NaN;

  get isFalling(): boolean {
    return this.falls > 0 && this.falls >= FALLS_PER_RISE * this.rises;
  }

  restart(): void {
    this.last = Number.NaN;
  }

  add(time: number): void {
    if (time > this.last) this.rises++;
    else if (time < this.last) this.falls++;
    else if (time === this.last) this.ties++;
    if (!Number.isNaN(time)) this.last = time;
  }
}
