// An attribute's values as small whole numbers, with the conditions that can be put on them.
import { literalOf } from 'sluice-pm/plugins/expressions';
import type { AttributeTable } from 'sluice-pm/sdk';

/** A condition on a clue: its bin is from `low` to `high`. `text` spells it as `where=` takes it. */
export interface Option {
  readonly low: number;
  readonly high: number;
  readonly text: string;
}

export const BINS = 100;
const MAX_SAMPLED_ROWS = 20_000;
const MAX_CUTS = 40;

export interface Binning {
  readonly key: string;
  /** Only for numbers. */
  numberAt?(row: number): number;
  binAt(row: number): number;
  optionsOn(subject: string): Option[];
}

/** Numbers are cut at their quantiles, and other values each have a bin, with one for all that are rare. Dates have none. */
export function binning(table: AttributeTable, key: string, readsDigits: boolean): Binning | undefined {
  const cursor = table.cursor(key);
  const [numbers, counts] = [[] as number[], new Map<number, { count: number; literal: string }>()];
  const isNamed = (type?: string) => type === 'string' || type === 'id' || type === 'boolean';
  // Steps by the golden ratio never fall into step with the length of the cases.
  for (let at = 0; at < Math.min(table.length, MAX_SAMPLED_ROWS); at++) {
    const type = cursor.moveTo(
      table.length > MAX_SAMPLED_ROWS ? Math.floor(((at * 0.618_033_988_749_895) % 1) * table.length) : at,
    );
    if ((type === 'int' || type === 'float') && Number.isFinite(cursor.value)) numbers.push(cursor.value);
    if (!isNamed(type)) continue;
    const entry = counts.get(cursor.value) ?? {
      count: 0,
      literal: literalOf(type === 'boolean' ? cursor.value === 1 : cursor.text),
    };
    if (entry.count++ === 0) counts.set(cursor.value, entry);
  }
  if (counts.size === 0) return numericBinning(key, table.numbers(key).get, numbers);
  // Some logs keep amounts as text.
  if (
    readsDigits &&
    counts.size > MAX_CUTS &&
    [...counts.values()].every(({ literal }) => /^'-?(0|[1-9]\d{0,9})(\.\d+)?'$/.test(literal))
  ) {
    const spelt = [...counts.values()].flatMap(({ count, literal }) =>
      new Array<number>(count).fill(Number(literal.slice(1, -1))),
    );
    return numericBinning(key, (row) => (cursor.moveTo(row) === 'string' ? Number(cursor.text) : Number.NaN), spelt);
  }
  const frequent = [...counts]
    .filter(([, { count }]) => count > 1)
    .sort((a, b) => b[1].count - a[1].count)
    .slice(0, BINS - 1);
  if (counts.size < 2 || frequent.length === 0) return undefined;
  const bins = new Map(frequent.map(([code], bin) => [code, bin]));
  return {
    key,
    binAt: (row) => (isNamed(cursor.moveTo(row)) ? (bins.get(cursor.value) ?? BINS - 1) : -1),
    optionsOn: (subject) =>
      frequent.map(([, { literal }], bin) => ({ low: bin, high: bin, text: `${subject} = ${literal}` })),
  };
}

function numericBinning(
  key: string,
  numberAt: (row: number) => number,
  sample: readonly number[],
): Binning | undefined {
  const sorted = new Float64Array(sample).sort();
  const distinct = [...new Set(sorted)];
  const spaced = () => Array.from({ length: MAX_CUTS }, (_, at) => sorted[Math.floor((at * sorted.length) / MAX_CUTS)]);
  const cuts = (distinct.length <= MAX_CUTS ? distinct : [...new Set(spaced())]).slice(1);
  if (cuts.length === 0) return undefined;
  const binAt = (row: number): number => {
    const value = numberAt(row);
    let bin = 0;
    while (value >= cuts[bin]) bin++;
    return Number.isNaN(value) ? -1 : bin;
  };
  const optionsOn = (subject: string) =>
    cuts.flatMap((cut, at) => [
      { low: at + 1, high: BINS - 1, text: `${subject} >= ${cut}` },
      { low: 0, high: at, text: `${subject} < ${cut}` },
    ]);
  return { key, numberAt, binAt, optionsOn };
}
