import { logOf, treeToNet } from 'sluice-pm/sdk';
import { replayTokens } from '../../../../plugins/conformance/token-replay/replay-tokens.js';
import { markingsOf, netOf, randomNet, randomTraces, randomTree, seeds, wordsOfNet } from '../../../support/models.js';

test('the tokens of a trace are those of van der Aalst, "Process mining", on N2', () => {
  const n2 = netOf('i a p1', 'p1 b p2', 'p1 c p2', 'p2 d p3', 'p3 e p4', 'p4 f p1', 'p4 g o', 'p4 h o');
  const replay = replayTokens(logOf(['adceh', 'adceh']), n2);
  expect(replay.diagnoses[0]).toMatchObject({ fits: false, produced: 6, consumed: 6, missing: 1, remaining: 1 });
  expect(replay.summary.fitness).toBeCloseTo(0.8333, 4);
  expect(replay.places.filter(({ missing }) => missing > 0)).toEqual([
    { place: 'p2', produced: 2, consumed: 2, missing: 2, remaining: 2 },
  ]);
});

test('a case fits exactly if the net can run it, and every place balances', () => {
  const nets = [
    ...seeds(400)
      .map(randomNet)
      .filter((net) => markingsOf(net, 80)),
    ...seeds(150).map((seed) => treeToNet(randomTree(seed))),
  ];
  for (const [seed, net] of nets.entries()) {
    const words = wordsOfNet(net, 5);
    const traces = [...words.slice(0, 6), ...randomTraces(seed, { length: 5 })];
    const replay = replayTokens(logOf(traces), net);
    expect(replay.cases().map(({ diagnosis }) => diagnosis.fits)).toEqual(traces.map((trace) => words.includes(trace)));
    for (const { produced, consumed, missing, remaining } of replay.places)
      expect(produced + missing).toBe(consumed + remaining);
    expect(replay.places.reduce((sum, { remaining }) => sum + remaining, 0)).toBe(replay.summary.remaining);
  }
});

test('an unknown activity moves no token, and makes its case unfitting', () => {
  expect(replayTokens(logOf(['ax']), netOf('i a o')).summary).toMatchObject({
    fitting: 0,
    unknownEvents: 1,
    produced: 2,
    fitness: 1,
  });
});

test('silent steps fill what they can before a token is added', () => {
  const net = netOf('i a p,q', 'p - r', 'q b s', 'r,s c t', 't - o');
  expect(replayTokens(logOf(['ac']), net).summary).toMatchObject({ missing: 1, remaining: 1 });
});

test('a search out of budget leaves the fit unknown', () => {
  const net = netOf('i - i,p', 'p,x a o', 'i - q', 'q,p - i', 'q,y - x', 'p,q,q - y');
  expect(replayTokens(logOf(['a']), net, { maxStates: 50 }).diagnoses[0].fits).toBeNull();
});
