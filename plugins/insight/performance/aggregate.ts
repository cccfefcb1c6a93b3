import { ColumnBuilder } from 'sluice-pm/sdk';

/** How many durations become one. `stdev` is the sample's deviation, and 0 for a single value. */
export type Aggregate = 'mean' | 'median' | 'min' | 'max' | 'sum' | 'stdev';

/** Takes durations one at a time. Only a median needs them kept. */
export class Tally {
  sum = 0;
  private count = 0;
  private min = Number.POSITIVE_INFINITY;
  private max = Number.NEGATIVE_INFINITY;
  private squares = 0;
  private readonly kept?: ColumnBuilder;

  constructor(private readonly aggregate: Aggregate) {
    if (aggregate === 'median') this.kept = new ColumnBuilder();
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
    if (aggregate !== 'median')
      return { mean: sum / count, min, max, sum, stdev: Math.sqrt(this.squares / Math.max(1, count - 1)) }[aggregate];
    const sorted = new Float64Array(count);
    for (let at = 0; at < count; at++) sorted[at] = (kept as ColumnBuilder).get(at);
    sorted.sort();
    return (sorted[(count - 1) >> 1] + sorted[count >> 1]) / 2;
  }
}

/** `null` if there are no values. */
export function aggregated(values: readonly number[], aggregate: Aggregate): number | null {
  const tally = new Tally(aggregate);
  for (const value of values) tally.add(value);
  return tally.result();
}
