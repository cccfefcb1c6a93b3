import { BulkArray } from 'sluice-pm/sdk';

/** Some durations in a few figures, in seconds. Nine in ten are at most `p90`. All are `null` if there are none. */
export type Spread = Readonly<Record<'mean' | 'median' | 'p90' | 'p95' | 'total', number | null>>;

const PAGE = 8192;

/** Collects durations for exact percentiles. Full pages go to disk when memory is short. */
export class Durations {
  private readonly pages: BulkArray[] = [];
  private open: number[] = [];
  private total = 0;

  /** NaN is left out. */
  add(seconds: number): void {
    if (Number.isNaN(seconds)) return;
    this.total += seconds;
    if (this.open.push(seconds) < PAGE) return;
    this.pages.push(BulkArray.of(new Float64Array(this.open)));
    this.open = [];
  }

  spread(): Spread {
    const values = new Float64Array(this.pages.length * PAGE + this.open.length);
    if (values.length === 0) return { mean: null, median: null, p90: null, p95: null, total: null };
    for (const [at, page] of this.pages.entries()) values.set(page.read(), at * PAGE);
    values.set(this.open, this.pages.length * PAGE);
    const [median, p90, p95] = quantiles(values, [0.5, 0.9, 0.95]);
    return { mean: this.total / values.length, median, p90, p95, total: this.total };
  }
}

/** The quantiles at some shares, by linear interpolation; NaN is left out. The values stay as they are. */
export function quantiles(values: Float64Array, shares: readonly number[]): number[] {
  const sorted = values.toSorted();
  // NaN sorts last.
  let { length } = sorted;
  while (Number.isNaN(sorted[length - 1])) length--;
  return shares.map((share) => {
    const position = (length - 1) * share;
    const [below, above] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
    return below + (above - below) * (position % 1);
  });
}
