import { type Categories, didYouMean, SluiceError } from 'sluice-pm/sdk';

/** For each value of one attribute, how many events have each value of another. Events that lack either are left out. */
export function crossCounts(outer: Categories, inner: Categories): Map<number, number>[] {
  const counts = outer.names.map(() => new Map<number, number>());
  for (let event = 0; event < outer.codes.length; event++) {
    const code = inner.codes.get(event);
    const row = counts[outer.codes.get(event)];
    if (row && code >= 0) row.set(code, (row.get(code) ?? 0) + 1);
  }
  return counts;
}

export function sumOf(counts: ReadonlyMap<unknown, number>): number {
  let sum = 0;
  for (const count of counts.values()) sum += count;
  return sum;
}

export function addTo<K>(sums: Map<K, number>, counts: Iterable<readonly [K, number]>): Map<K, number> {
  for (const [key, count] of counts) sums.set(key, (sums.get(key) ?? 0) + count);
  return sums;
}

/** Counts by name, the largest first. */
export function named(counts: ReadonlyMap<number, number>, names: readonly string[]): Record<string, number> {
  return Object.fromEntries([...counts].sort((a, b) => b[1] - a[1]).map(([code, count]) => [names[code], count]));
}

/** JavaScript compares UTF-16 units, which puts emoji before some letters. */
export function byCodePoint(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

export function ratio(part: number, whole: number): number | null {
  return whole > 0 ? part / whole : null;
}

export function codeOf({ names }: Categories, what: string, name: string): number {
  const code = names.indexOf(name);
  if (code >= 0) return code;
  const known = names.slice(0, 20).join(', ') + (names.length > 20 ? ', …' : '');
  throw new SluiceError(`The log has no ${what} "${name}".${didYouMean(name, names)}\nIt has: ${known}`);
}
