import { alignLog } from 'sluice-pm/plugins/alignments';
import { checkSoundness } from 'sluice-pm/plugins/verification';
import { logOf } from 'sluice-pm/sdk';
import { automatonNet, minimised } from '../../../../plugins/discovery/discover/automata/automaton.js';
import { followsModel } from '../../../../plugins/discovery/discover/automata/follows.js';
import { Replay } from '../../../../plugins/discovery/discover/automata/replay.js';
import { tracesOf } from '../../../../plugins/discovery/discover/sample.js';
import { randomTraces, seeds, wordsOfNet } from '../../../support/models.js';

const pairsOf = (trace: string) => [...`^${trace}`].map((letter, at) => letter + `${trace}$`[at]);
const wordsUpTo = (length: number): string[] =>
  length === 0 ? [''] : ['', ...wordsUpTo(length - 1).flatMap((word) => [...'abc'].map((letter) => letter + word))];

function mined(traces: string[], noise: number) {
  const log = tracesOf(logOf(traces));
  const automaton = followsModel(log, noise);
  return { log, automaton, net: automatonNet(automaton, log.names) };
}

test('without noise, a follows model allows exactly the traces whose steps the log has', () => {
  for (const seed of seeds(100)) {
    const traces = randomTraces(seed, { letters: 'abc', length: 4 });
    const steps = new Set(traces.flatMap(pairsOf));
    const allowed = wordsUpTo(4).filter((word) => pairsOf(word).every((pair) => steps.has(pair)));
    const { net, automaton, log } = mined(traces, 0);
    expect(wordsOfNet(net, 4)).toEqual(allowed.sort());
    expect(wordsOfNet(automatonNet(minimised(automaton), log.names), 4)).toEqual(allowed);
  }
});

test('with noise, it is sound and leaves out no more than that share of the cases', () => {
  for (const seed of seeds(100)) {
    const traces = randomTraces(seed, { count: 20, letters: 'abcd', length: 4 });
    const { net } = mined(traces, 0.4);
    const words = wordsOfNet(net, 4);
    expect(traces.filter((trace) => !words.includes(trace)).length).toBeLessThanOrEqual(0.4 * traces.length);
    expect(checkSoundness(net).status).toBe('holds');
  }
});

test('the quick alignment on an automaton costs what the alignment on its net does', async () => {
  for (const seed of seeds(60)) {
    const traces = randomTraces(seed, { count: 20 });
    const { log, automaton, net } = mined(traces, 0.6);
    const { cost } = (await alignLog(logOf(traces), net)).summary;
    expect(new Replay(automaton, log).totals.deviations).toBe(cost);
  }
});
