import { seededRandom } from 'sluice-pm/sdk';

const draw = (seed, count) => Array.from({ length: count }, seededRandom(seed));

test('a seed fixes the sequence, and neighbouring seeds share no stretch of it', () => {
  expect(draw(7, 50)).toEqual(draw(7, 50));
  expect(new Set([0, 1, 2, 2 ** 32].flatMap((seed) => draw(seed, 500))).size).toBe(2000);
});

test('pairs of numbers pass a chi-squared test of uniformity', () => {
  const [numbers, counts] = [draw(0, 20_000), new Array(100).fill(0)];
  for (let index = 0; index < numbers.length; index += 2)
    counts[Math.floor(numbers[index] * 10) * 10 + Math.floor(numbers[index + 1] * 10)]++;
  // The critical value for 99 degrees of freedom at p = 0.001.
  expect(counts.reduce((sum, count) => sum + (count - 100) ** 2 / 100, 0)).toBeLessThan(148.2);
});
