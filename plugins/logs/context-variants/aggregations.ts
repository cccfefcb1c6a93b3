import { type AttributeValue, serviceList } from 'sluice-pm/sdk';

/** Sums up the values that one case has for one attribute. */
export interface Aggregation {
  /** What users write before the bracket: lower-case letters, digits and hyphens. */
  readonly name: string;
  /** Whether it reads the attribute of the case or those of its events. */
  readonly of: 'case' | 'events';
  /** With `quantities`, it gets only numbers or only dates; booleans come as 0 and 1. Text is an error. */
  readonly takes: 'anything' | 'quantities';
  /** `values` are in the order of the events, and there is at least one. */
  aggregate(values: readonly AttributeValue[]): AttributeValue;
}

const registered = serviceList<Aggregation>('context-aggregation');
export const RegisteredAggregations = registered.all;

/** A package adds an aggregation by providing it under this token. Any number of packages can. */
export const ContextAggregation = registered.one;

/** Dates are aggregated as their milliseconds. Fourteen digits drop the error of adding binary fractions. */
function quantity(name: string, combine: (numbers: number[]) => number, allowsDates = true): Aggregation {
  return {
    name,
    of: 'events',
    takes: 'quantities',
    aggregate(values) {
      const result = combine(values.map(Number));
      if (!(values[0] instanceof Date)) return Number.isInteger(result) ? result : Number(result.toPrecision(14));
      if (!allowsDates) throw new RangeError('dates have no sum; take min, max, mean or median');
      return new Date(Math.round(result));
    },
  };
}

const sum = (numbers: number[]): number => numbers.reduce((a, b) => a + b, 0);

function median(numbers: number[]): number {
  const sorted = Float64Array.from(numbers).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export const BUILT_IN: readonly Aggregation[] = [
  { name: 'case', of: 'case', takes: 'anything', aggregate: ([value]) => value },
  { name: 'concat', of: 'events', takes: 'anything', aggregate: (values) => values },
  quantity('sum', sum, false),
  quantity('mean', (numbers) => sum(numbers) / numbers.length),
  quantity('median', median),
  quantity('min', (numbers) => numbers.reduce((a, b) => Math.min(a, b))),
  quantity('max', (numbers) => numbers.reduce((a, b) => Math.max(a, b))),
];
