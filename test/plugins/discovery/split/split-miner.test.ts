import { checkSoundness } from 'sluice-pm/plugins/verification';
import { logOf } from 'sluice-pm/sdk';
import { splitModel } from '../../../../plugins/discovery/split/split-miner.js';
import { randomTraces, seeds, wordsOfNet } from '../../../support/models.js';

const mine = (traces: string[], epsilon = 0.1, eta = 0) => splitModel(logOf(traces), { eta, epsilon }).net;

test.each([
  ['a choice', ['abd', 'acd']],
  ['concurrency', ['abcd', 'acbd']],
  ['a choice beside a parallel branch', ['abde', 'adbe', 'acde', 'adce']],
  ['concurrency inside a choice', ['abcd', 'acbd', 'aed']],
  ['choices that do not nest', ['abd', 'abce', 'ace']],
])('it finds %s, and allows nothing else', (_, traces) => {
  expect(wordsOfNet(mine(traces), 6)).toEqual(traces.toSorted());
});

test('loops of one and of two activities are not taken for concurrency', () => {
  expect(wordsOfNet(mine(['abbc', 'abc']), 5)).toEqual(['abbbc', 'abbc', 'abc']);
  expect(wordsOfNet(mine(['abcbd', 'abd']), 7)).toEqual(['abcbcbd', 'abcbd', 'abd']);
});

test('the filter drops a rare arc', () => {
  expect(wordsOfNet(mine([...Array(20).fill('abc'), 'ac'], 0.1, 0.4), 4)).toEqual(['abc']);
});

test('on any log the net is sound, and has each activity once', () => {
  for (const seed of seeds(200)) {
    const traces = randomTraces(seed, { count: 12 });
    const net = mine(traces, 0.5, 0.4);
    expect(checkSoundness(net).status).toBe('holds');
    expect(net.transitions.flatMap(({ label }) => label ?? []).sort()).toEqual([...new Set(traces.join(''))].sort());
  }
});
