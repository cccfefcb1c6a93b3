import { VisibleSteps } from 'sluice-pm/experimental';
import { logOf, netLanguage } from 'sluice-pm/sdk';
import { causalNetToPetriNet } from '../../../../plugins/discovery/heuristics/causal-net.js';
import { discoverCausalNet } from '../../../../plugins/discovery/heuristics/discover.js';
import { randomTraces, seeds, TEXTBOOK_NET, wordsOfNet } from '../../../support/models.js';

const times = (count: number, ...traces: string[]) => traces.flatMap((trace) => Array<string>(count).fill(trace));
const language = (traces: string[], most: number) =>
  [...netLanguage(causalNetToPetriNet(discoverCausalNet(logOf(traces))), most)].map((trace) => trace.join(''));

test('the dependency measures are those of van der Aalst, "Process mining", table 7.2', () => {
  const log = logOf([
    ...times(5, 'ae'),
    ...times(10, 'abce', 'acbe', 'ade'),
    'abe',
    'ace',
    ...times(2, 'adde'),
    'addde',
  ]);
  const { nodes, arcs } = discoverCausalNet(log, { dependency: 0.7, selfLoops: 0.7 });
  const inner = arcs.filter(({ from, to }) => nodes[from].activity && nodes[to].activity);
  expect(
    Object.fromEntries(
      inner.map(({ from, to, dependency }) => [`${nodes[from].activity}${nodes[to].activity}`, dependency.toFixed(2)]),
    ),
  ).toEqual({
    ab: '0.92',
    ac: '0.92',
    ad: '0.93',
    ae: '0.83',
    be: '0.92',
    ce: '0.92',
    dd: '0.80',
    de: '0.93',
  });
});

test('splits and joins of the textbook net are rediscovered', () => {
  const words = wordsOfNet(TEXTBOOK_NET, 9);
  expect(language(times(10, ...words), 9).sort()).toEqual(words);
});

test('loops of one and of two activities are found', () => {
  expect(language(times(20, 'abc', 'abbc'), 5)).toEqual(['abc', 'abbc', 'abbbc']);
  expect(language(times(20, 'abd', 'abcbd'), 7)).toEqual(['abd', 'abcbd', 'abcbcbd']);
});

test('a rare swap and a rare skip are left out', () => {
  expect(language([...times(100, 'abcd'), 'acbd', 'ad'], 9)).toEqual(['abcd']);
});

test('the most frequent variant of any log can be replayed', () => {
  for (const seed of seeds(300)) {
    const log = logOf(randomTraces(seed, { count: 12 }));
    const net = causalNetToPetriNet(discoverCausalNet(log, { dependency: (seed % 10) / 10, bindings: (seed % 4) / 5 }));
    expect(new VisibleSteps(net).runOf(log.variants()[0].activities)).toBeDefined();
  }
  expect(language([], 3)).toEqual(['']);
});
