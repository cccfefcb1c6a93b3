/** How many durations become one. `stdev` is the sample's deviation, and 0 for a single value. */
export type Aggregate = 'mean' | 'median' | 'min' | 'max' | 'sum' | 'stdev';

const sum = (values: readonly number[]) => values.reduce((a, b) => a + b, 0);
const mean = (values: readonly number[]) => sum(values) / values.length;

const AGGREGATES: Readonly<Record<Aggregate, (values: readonly number[]) => number>> = {
  mean,
  median(values) {
    const sorted = Float64Array.from(values).sort();
    return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  },
  min: (values) => values.reduce((a, b) => Math.min(a, b)),
  max: (values) => values.reduce((a, b) => Math.max(a, b)),
  sum,
  stdev(values) {
    const centre = mean(values);
    return Math.sqrt(sum(values.map((value) => (value - centre) ** 2)) / Math.max(1, values.length - 1));
  },
};

/** `null` if there are no values. */
export function aggregated(values: readonly number[], aggregate: Aggregate): number | null {
  return values.length === 0 ? null : AGGREGATES[aggregate](values);
}
