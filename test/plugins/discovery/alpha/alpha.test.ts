import { logOf, placeLinks } from 'sluice-pm/sdk';
import { discoverAlphaNet } from '../../../../plugins/discovery/alpha/alpha.js';
import { randomTraces, seeds, TEXTBOOK_NET, wordsOfNet } from '../../../support/models.js';

function placesOf(traces: string[]): string[] {
  const net = discoverAlphaNet(logOf(traces));
  const { producers, consumers } = placeLinks(net);
  const inner = net.places.slice(1, -1);
  return inner
    .map(({ index }) => [producers, consumers].map((side) => side[index].map(({ label }) => label).join('')).join('>'))
    .sort();
}

test('the textbook log L1 gives the published places', () => {
  expect(placesOf(['abcd', 'acbd', 'aed'])).toEqual(['a>be', 'a>ce', 'be>d', 'ce>d']);
});

test('the textbook net is rediscovered from its language', () => {
  const words = wordsOfNet(TEXTBOOK_NET, 9);
  expect(wordsOfNet(discoverAlphaNet(logOf(words)), 9)).toEqual(words);
});

test('on random logs, the places are the maximal pairs of the definition', () => {
  const sets = seeds(32)
    .slice(1)
    .map((bits) => [...'abcde'].filter((_, at) => bits & (1 << at)));
  for (const traces of seeds(200).map((seed) => randomTraces(seed, { length: 3 }))) {
    const follows = (a: string, b: string) => traces.some((trace) => trace.includes(a + b));
    const free = sets.filter((set) => set.every((a) => set.every((b) => !follows(a, b))));
    const pairs = free.flatMap((left) =>
      free
        .filter((right) => left.every((a) => right.every((b) => follows(a, b) && !follows(b, a))))
        .map((right) => [left, right]),
    );
    const isWithin = (pair: string[][], other: string[][]) =>
      pair !== other && pair.every((side, at) => side.every((name) => other[at].includes(name)));
    const maximal = pairs.filter((pair) => !pairs.some((other) => isWithin(pair, other)));
    expect(placesOf(traces)).toEqual(maximal.map(([left, right]) => `${left.join('')}>${right.join('')}`).sort());
  }
});
