// Tests of whether chance explains a difference between two groups of cases.

/** ln n!, by Stirling's series where that is exact to ten digits. */
function logFactorial(n: number): number {
  if (n < 16) return n < 2 ? 0 : Math.log(n) + logFactorial(n - 1);
  return n * Math.log(n) - n + Math.log(2 * Math.PI * n) / 2 + 1 / (12 * n) - 1 / (360 * n ** 3) + 1 / (1260 * n ** 5);
}

const logChoose = (n: number, k: number): number => logFactorial(n) - logFactorial(k) - logFactorial(n - k);

/**
 * Fisher's exact test, one-sided: the chance that `size` cases drawn from `all`, of which `allHits` are hits, hold
 * `hits` or more. It gives the natural logarithm, since strong evidence is below the least number.
 */
export function logChanceOfMore(hits: number, size: number, allHits: number, all: number): number {
  const others = all - allHits;
  if (hits <= Math.max(0, size - others)) return 0;
  // Terms fall only above the mean, so below it the other tail is summed.
  if (hits * all < size * allHits) return Math.log1p(-Math.exp(logChanceOfMore(size - hits + 1, size, others, all)));
  let sum = 0;
  for (let k = hits, term = 1; term > sum * 1e-14; k++) {
    sum += term;
    term *= ((allHits - k) * (size - k)) / ((k + 1) * (others - size + k + 1));
  }
  return Math.min(0, logChoose(allHits, hits) + logChoose(others, size - hits) - logChoose(all, size) + Math.log(sum));
}

/**
 * The rank-sum test of Mann and Whitney (1947), two-sided, in its normal form with ties. `effect` is Cliff's delta:
 * from −1, when all of the first sample are less than all of the second, to 1.
 */
export function rankSum(first: Float64Array, second: Float64Array): { p: number; effect: number } {
  const [a, b] = [first.toSorted(), second.toSorted()];
  const [pairs, n] = [a.length * b.length, a.length + b.length];
  let [lead, ties] = [0, 0];
  for (let i = 0, j = 0; i < a.length || j < b.length; ) {
    const value = j === b.length || a[i] < b[j] ? a[i] : b[j];
    const [fromA, fromB] = [i, j];
    while (a[i] === value) i++;
    while (b[j] === value) j++;
    lead += (i - fromA) * (fromB - (b.length - j));
    ties += (i - fromA + j - fromB) ** 3 - (i - fromA + j - fromB);
  }
  const variance = (pairs / 3) * (n + 1 - ties / (n * (n - 1)));
  const p = variance > 1e-9 ? erfc(Math.max(0, Math.abs(lead) - 1) / Math.sqrt(2 * variance)) : 1;
  return { p, effect: pairs > 0 ? lead / pairs : 0 };
}

/** For x ≥ 0, by its series up to 2 and by its continued fraction above. */
function erfc(x: number): number {
  if (x < 2) {
    let sum = 0;
    for (let k = 0, term = x; k < 40; term *= (2 * x * x) / (2 * ++k + 1)) sum += term;
    return 1 - (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum;
  }
  let fraction = x;
  for (let k = 60; k > 0; k--) fraction = x + k / 2 / fraction;
  return Math.exp(-x * x) / Math.sqrt(Math.PI) / fraction;
}

/** Corrects p-values for their number, after Holm (1979). They keep their order. */
export function holm(chances: readonly number[]): number[] {
  const corrected = [...chances];
  let floor = 0;
  for (const [rank, at] of [...chances.keys()].sort((a, b) => chances[a] - chances[b]).entries()) {
    floor = Math.max(floor, Math.min(1, chances[at] * (chances.length - rank)));
    corrected[at] = floor;
  }
  return corrected;
}
