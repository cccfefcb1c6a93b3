// The operators and functions that need no log, only values.
import { type Clock, formatValue, parseTimestamp } from 'sluice-pm/sdk';

/** What an expression gives. A duration is a number of seconds; `undefined` is a missing value. */
export type Value = number | string | boolean | Date | undefined;

/** Values of the wrong type. Whoever catches it knows the place. */
export class Mismatch extends Error {}

type Known = Exclude<Value, undefined>;
type Operation = readonly [arity: number, apply: (values: readonly Known[], clock: Clock) => Value];

const shown = (value: Known): string => (typeof value === 'string' ? `the text "${value}"` : formatValue(value));
export const finite = (value: number): number | undefined => (Number.isFinite(value) ? value : undefined);

/** Text counts as a number where it spells one, since MXML and many exports have no types. */
export function numberOf(value: Known): number {
  const number = value instanceof Date || value === '' ? Number.NaN : Number(value);
  if (Number.isNaN(number)) throw new Mismatch(`this needs a number, not ${shown(value)}.`);
  return number;
}

/** The number or date that a text spells, or else the value itself. */
export function typed(value: Known): Known {
  if (typeof value !== 'string' || value.trim() === '') return value;
  const number = Number(value);
  if (Number.isFinite(number)) return number;
  const stamp = parseTimestamp(value);
  return stamp ? new Date(stamp.time) : value;
}

function dateOf(value: Known): Date {
  if (value instanceof Date) return value;
  const stamp = typeof value === 'string' ? parseTimestamp(value) : undefined;
  if (!stamp) throw new Mismatch(`this needs a date such as 2024-03-01, not ${shown(value)}.`);
  return new Date(stamp.time);
}

export function truthOf(value: Value): boolean {
  if (value === undefined || typeof value === 'boolean') return value === true;
  throw new Mismatch(`this needs a condition, not ${shown(value)}. Compare it with =, < or >.`);
}

/** Below 0 if the first is less. */
export function order(a: Known, b: Known): number {
  if (a instanceof Date || b instanceof Date) return Number(dateOf(a)) - Number(dateOf(b));
  if (typeof a === 'string' && typeof b === 'string') return a < b ? -1 : Number(a > b);
  return numberOf(a) - numberOf(b);
}

/** The text 007 is not the number 7, but the text 7 is. */
export function equal(a: Known, b: Known): boolean {
  if (a instanceof Date || b instanceof Date) return order(a, b) === 0;
  return typeof a === typeof b ? a === b : String(a) === String(b);
}

function sum(a: Known, b: Known, sign: number): Value {
  if (!(a instanceof Date)) return finite(numberOf(a) + sign * numberOf(b));
  const date = new Date(Number(a) + sign * numberOf(b) * 1000);
  return Number.isNaN(Number(date)) ? undefined : date;
}

/** Casts, for a syntax in which values have no type of their own. As a number, a date is its milliseconds. */
export const AS_NUMBER = '(number)';
export const AS_TYPED = '(typed)';

/** Each is applied only where no argument is missing. */
export const OPERATIONS = new Map<string, Operation>([
  ['=', [2, ([a, b]) => equal(a, b)]],
  ['!=', [2, ([a, b]) => !equal(a, b)]],
  ['<', [2, ([a, b]) => order(a, b) < 0]],
  ['<=', [2, ([a, b]) => order(a, b) <= 0]],
  ['>', [2, ([a, b]) => order(a, b) > 0]],
  ['>=', [2, ([a, b]) => order(a, b) >= 0]],
  ['+', [2, ([a, b]) => (typeof a === 'string' && typeof b === 'string' ? a + b : sum(a, b, 1))]],
  ['-', [2, ([a, b], clock) => (b instanceof Date ? clock.seconds(Number(b), Number(dateOf(a))) : sum(a, b, -1))]],
  ['*', [2, ([a, b]) => finite(numberOf(a) * numberOf(b))]],
  ['/', [2, ([a, b]) => finite(numberOf(a) / numberOf(b))]],
  ['%', [2, ([a, b]) => finite(numberOf(a) % numberOf(b))]],
  [AS_NUMBER, [1, ([a]) => (typeof a === 'string' && a.trim() === '' ? undefined : finite(Number(a)))]],
  [AS_TYPED, [1, ([a]) => typed(a)]],
  ['abs', [1, ([a]) => Math.abs(numberOf(a))]],
  ['round', [1, ([a]) => Math.round(numberOf(a))]],
  ['lower', [1, ([a]) => String(a).toLowerCase()]],
  ['contains', [2, ([a, b]) => String(a).includes(String(b))]],
  ['startsWith', [2, ([a, b]) => String(a).startsWith(String(b))]],
  ['year', [1, ([a]) => dateOf(a).getUTCFullYear()]],
  ['month', [1, ([a]) => dateOf(a).getUTCMonth() + 1]],
  ['weekday', [1, ([a]) => dateOf(a).getUTCDay() || 7]],
  ['hour', [1, ([a]) => dateOf(a).getUTCHours()]],
]);

/** Each makes one value of those that the events of a case have. */
export const AGGREGATES = new Map<string, (values: readonly Known[]) => Value>([
  ['sum', (values) => values.reduce<number>((total, value) => total + numberOf(value), 0)],
  ['mean', (values) => finite(values.reduce<number>((total, value) => total + numberOf(value), 0) / values.length)],
  ['min', (values) => values.reduce((least, value) => (order(value, least) < 0 ? value : least), values[0])],
  ['max', (values) => values.reduce((most, value) => (order(value, most) > 0 ? value : most), values[0])],
  ['first', (values) => values[0]],
  ['last', (values) => values.at(-1)],
  ['distinct', (values) => new Set(values.map((value) => value.valueOf())).size],
]);
