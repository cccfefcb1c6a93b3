import { VisibleSteps } from 'sluice-pm/experimental';
import { fitDelay } from 'sluice-pm/plugins/simulation';
import { type EventLog, seededRandom, treeToNet, withStochasticMap } from 'sluice-pm/sdk';
import { sampleDelay } from '../../../../plugins/models/simulation/delays.js';
import { playOut } from '../../../../plugins/models/simulation/play-out.js';
import { netOf, randomTree, seeds } from '../../../support/models.js';

const tracesOf = (log: EventLog) =>
  log.variants().map(({ activities, cases }) => [activities.join(''), cases] as const);
const after = (seconds: number, weight = 1) => ({
  weight,
  priority: 0,
  delay: { distribution: 'deterministic', parameters: [seconds] },
});

test('simulated cases fit their model, and a seed repeats them', () => {
  for (const seed of seeds(60)) {
    const net = treeToNet(randomTree(seed));
    const { log } = playOut(net, { cases: 10, seed });
    for (const { activities } of log.variants()) expect(new VisibleSteps(net).runOf(activities)).toBeDefined();
    expect(tracesOf(playOut(net, { cases: 10, seed }).log)).toEqual(tracesOf(log));
  }
});

test('weights decide choices', () => {
  const net = withStochasticMap(netOf('i a o', 'i b o'), new Map([['t1', after(0, 9)]]));
  expect(tracesOf(playOut(net, { cases: 4000 }).log)[0][1] / 4000).toBeCloseTo(0.9, 1);
});

test('parallel branches overlap in time, and a join waits for the slower', () => {
  const delays = new Map([0, 50, 20, 1].map((seconds, at) => [`t${at + 1}`, after(seconds)]));
  const { log } = playOut(withStochasticMap(netOf('i a p,q', 'p b r', 'q c s', 'r,s d o'), delays), {
    cases: 5,
    start: 0,
  });
  expect(tracesOf(log)).toEqual([['acbd', 5]]);
  expect(seeds(4).map((event) => log.times.get(event) / 1000)).toEqual([0, 20, 50, 51]);
});

test('a run that gets stuck is played again, and a net that cannot end is refused', () => {
  const { log, discarded } = playOut(netOf('i a o', 'i b p'), { cases: 50 });
  expect([tracesOf(log), discarded > 0]).toEqual([[['a', 50]], true]);
  expect(() => playOut(netOf('i a p', 'x b o'), { cases: 1 })).toThrow('missed the final marking');
});

test.each([
  ['exponential', [0.01], 100],
  ['uniform', [50, 150], 100],
  ['normal', [100, 20], 100],
  ['lognormal', [4, 0.5], Math.exp(4.125)],
  ['gamma', [0.5, 200], 100],
  ['weibull', [1, 100], 100],
])('%s delays have their textbook mean', (distribution, parameters, mean) => {
  const random = seededRandom(1);
  const samples = seeds(20_000).map(() => sampleDelay({ distribution, parameters }, random));
  expect(samples.reduce((a, b) => a + b) / samples.length / mean).toBeCloseTo(1, 1);
  if (!['gamma', 'weibull'].includes(distribution)) expect(fitDelay(samples).distribution).toBe(distribution);
});
