import { ColumnBuilder, quantiles } from 'sluice-pm/sdk';

/** How many durations become one. `stdev` is the sample's deviation, and 0 for a single value. */
export type Aggregate = 'mean' | 'median' | 'min' | 'max' | 'sum' | 'stdev' | 'p90' | 'p95';

const SHARES: Partial<Record<Aggregate, number>> = { median: 0.5, p90: 0.9, p95: 0.95 };

/** Takes durations one at a time. Only a percentile needs them kept. */
export class Tally {
  sum = 0;
  private count = 0;
  private min = Number.POSITIVE_INFINITY;
  private max = Number.NEGATIVE_INFINITY;
  private squares = 0;
  private readonly kept?: ColumnBuilder;

  constructor(private readonly aggregate: Aggregate) {
    if (aggregate in SHARES) this.kept = new ColumnBuilder();
  }

  add(value: number): void {
    if (Number.isNaN(value)) return;
    // Welford's update, which stays exact where the deviation is small beside the mean.
    if (this.aggregate === 'stdev' && this.count > 0)
      this.squares += ((value - this.sum / this.count) ** 2 * this.count) / (this.count + 1);
    this.count++;
    this.sum += value;
    if (value < this.min) this.min = value;
    if (value > this.max) this.max = value;
    this.kept?.push(value);
  }

  /** `null` if there are no values. */
  result(): number | null {
    const { aggregate, count, sum, min, max, kept } = this;
    if (count === 0) return null;
    if (kept)
      return quantiles(
        new Float64Array(count).map((_, at) => kept.get(at)),
        [SHARES[aggregate] ?? 0.5],
      )[0];
    const stdev = Math.sqrt(this.squares / Math.max(1, count - 1));
    return { mean: sum / count, min, max, sum, stdev }[aggregate as 'mean' | 'min' | 'max' | 'sum' | 'stdev'];
  }
}

/** `null` if there are no values. */
export function aggregated(values: readonly number[], aggregate: Aggregate): number | null {
  const tally = new Tally(aggregate);
  for (const value of values) tally.add(value);
  return tally.result();
}
