import { estimateStochasticMap, measurePerformance, slowCases } from 'sluice-pm/plugins/performance';
import { Keys, logOf, type PetriNet } from 'sluice-pm/sdk';
import { alignLog } from '../../../../plugins/conformance/alignments/align-log.js';
import { netOf } from '../../../support/models.js';

/** Cases such as `a0 b10`, with each event's time in seconds. */
function aligned(net: PetriNet, ...cases: string[]) {
  const eventOf = (text: string) => ({
    [Keys.name]: text[0],
    [Keys.time]: text.length > 1 ? new Date(Number(text.slice(1)) * 1000) : undefined,
  });
  return alignLog(logOf(cases.map((events) => events.split(' ').map(eventOf))), net);
}

const secondsOf = (usages: readonly { seconds: number | null }[]) => usages.map(({ seconds }) => seconds);
const sequence = netOf('i a p', 'p b o');

test('a branch waits from its own token, and a join from the last', async () => {
  const map = measurePerformance(await aligned(netOf('i a p,q', 'p b r', 'q c s', 'r,s d o'), 'a5 b15 c35 d36'));
  expect(secondsOf(map.transitions)).toEqual([0, 10, 30, 1]);
  expect(map.places.find(({ id }) => id === 'r')).toEqual({ id: 'r', count: 1, seconds: 21 });
  expect(map.arcs.find(({ from }) => from === 'r')).toEqual({ from: 'r', to: 't4', count: 1, seconds: 21 });
});

test.each([
  ['mean', 4],
  ['median', 2],
  ['min', 1],
  ['max', 9],
  ['sum', 12],
  ['stdev', Math.sqrt(19)],
] as const)('the %s of 1, 2 and 9 seconds is %d', async (aggregate, seconds) => {
  expect(
    measurePerformance(await aligned(sequence, 'a0 b9', 'a0 b1', 'a0 b2'), { aggregate }).transitions[1].seconds,
  ).toBeCloseTo(seconds);
});

test('a wait goes to the activity, or to the first silent step before it', async () => {
  const alignments = await aligned(netOf('i a p', 'p - q', 'q - r', 'r b s', 's - o'), 'a0 b60');
  expect(secondsOf(measurePerformance(alignments).transitions)).toEqual([0, 0, 0, 60, 0]);
  expect(secondsOf(measurePerformance(alignments, { silent: 'first' }).transitions)).toEqual([0, 60, 0, 0, 0]);
});

test('a skipped activity and an event without a time are counted, but not timed', async () => {
  const map = measurePerformance(await aligned(netOf('i a p', 'p b q', 'q c o'), 'a0 c50', 'a0 b c70'));
  expect(map.transitions.slice(1)).toMatchObject([
    { count: 1, skipped: 1, seconds: null },
    { count: 2, skipped: 0, seconds: 50 },
  ]);
});

test('slow cases are those over the limit', async () => {
  expect(slowCases(await aligned(sequence, 'a0 b11', 'a0 b10', 'a0 x1 b30', 'a0'), 'b', 10)).toEqual([0, 2]);
});

test('weights are firings per case, and a steady time is deterministic', async () => {
  const map = estimateStochasticMap(
    await aligned(netOf('i a p', 'p b o', 'p c o'), 'a0 b7', 'a1 b8', 'a2 b9', 'a0 c1'),
  );
  expect([...map.values()].map(({ weight }) => weight)).toEqual([1, 0.75, 0.25]);
  expect(map.get('t2')?.delay).toEqual({ distribution: 'deterministic', parameters: [7] });
});
