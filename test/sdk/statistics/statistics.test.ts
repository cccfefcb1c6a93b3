import fc from 'fast-check';
import { Durations } from 'sluice-pm/experimental';
import { holm, logChanceOfMore, quantiles, rankSum } from 'sluice-pm/sdk';

test('quantiles are those of the sorted values', () => {
  const property = fc.property(fc.array(fc.nat(60), { minLength: 1, maxLength: 400, size: 'max' }), (values) => {
    const sorted = values.toSorted((a, b) => a - b);
    const shares = [0, 0.5, 0.501, 0.9, 1];
    const expected = shares
      .map((share) => (sorted.length - 1) * share)
      .map((at) => sorted[Math.floor(at)] + (sorted[Math.ceil(at)] - sorted[Math.floor(at)]) * (at % 1));
    expect(quantiles(new Float64Array([Number.NaN, ...values]), shares)).toEqual(expected);
  });
  fc.assert(property, { seed: 5 });
});

test('durations over many pages keep their percentiles', () => {
  const durations = new Durations();
  for (let at = 0; at <= 20_000; at++) durations.add((at * 7919) % 20_001);
  expect(durations.spread()).toEqual({ mean: 10_000, median: 10_000, p90: 18_000, p95: 19_000, total: 200_010_000 });
});

test("Fisher's test is the sum of exact fractions", () => {
  const choose = (n, k) => (k < 0 || k > n ? 0n : k === 0 ? 1n : (choose(n - 1, k - 1) * BigInt(n)) / BigInt(k));
  const property = fc.property(fc.nat(40), fc.nat(40), fc.nat(40), fc.nat(40), (a, b, c, d) => {
    let ways = 0n;
    for (let hits = a; hits <= a + b; hits++) ways += choose(a + c, hits) * choose(b + d, a + b - hits);
    expect(logChanceOfMore(a, a + b, a + c, a + b + c + d)).toBeCloseTo(
      Math.log(Number(ways) / Number(choose(a + b + c + d, a + b))),
      7,
    );
  });
  fc.assert(property, { seed: 6 });
});

test.each([
  [[1, 2, 2, 3, 5, 8], [2, 3, 6, 8, 9, 9, 12], 0.0713668113],
  [[1, 2, 3, 4, 5, 6, 7, 8], [9, 10, 11, 12, 13, 14, 15, 16], 0.0009391057],
])("the rank-sum test of %j gives SciPy's p-value, and the share of pairs won", (a, b, p) => {
  const lead = a.flatMap((x) => b.map((y) => Math.sign(x - y))).reduce((sum, sign) => sum + sign);
  expect(rankSum(new Float64Array(a), new Float64Array(b))).toEqual({
    p: expect.closeTo(p, 8),
    effect: lead / (a.length * b.length),
  });
});

test("Holm's correction never falls with the rank", () => {
  expect(holm([0.04, 0.01, 0.03, 0.9])).toEqual([0.09, 0.04, 0.09, 0.9]);
});
