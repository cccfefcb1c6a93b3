import { VisibleSteps } from 'sluice-pm/experimental';
import {
  activityMatrix,
  consumptionMatrix,
  cycles,
  decompose,
  eventuallyEnabled,
  explore,
  findPlace,
  fireWeakly,
  incidenceMatrix,
  mergeNets,
  NetBuilder,
  netDigraph,
  netLanguage,
  type PetriNet,
  parseTree,
  projectOnPlace,
  sComponents,
  silentPaths,
  stronglyConnectedSubnets,
  treeToNet,
  withoutUnconnected,
} from 'sluice-pm/sdk';
import {
  markingsOf,
  netOf,
  randomNet,
  randomTraces,
  randomTree,
  seeds,
  TEXTBOOK_NET,
  wordsOfNet,
} from '../../support/models.js';

const bounded = seeds(600)
  .map(randomNet)
  .filter((net) => markingsOf(net, 80));
const structured = seeds(100).map((seed) => treeToNet(randomTree(seed)));
const labelsOf = (net: PetriNet) => net.transitions.map(({ label }) => label).join('');

test('the explorer counts what a plain search counts, and finds unbounded nets out', () => {
  for (const net of seeds(600).map(randomNet)) {
    const [plain, found] = [markingsOf(net, 2000), explore(net)];
    expect(found.bounded).toBe(plain !== undefined);
    if (!plain) continue;
    const enabled = [...plain.values()].map((marking) => net.enabled(marking).length);
    expect([found.states, found.edges]).toEqual([plain.size, enabled.reduce((a, b) => a + b)]);
  }
});

test('the language up to a length is that of a plain search', () => {
  for (const net of [...bounded, ...structured]) {
    expect([...netLanguage(net, 4)].map((trace) => trace.join('')).sort()).toEqual(wordsOfNet(net, 4));
  }
});

test('a trace has a run exactly if it is in the language', () => {
  for (const [seed, net] of [...bounded, ...structured].entries()) {
    const [words, steps] = [wordsOfNet(net, 4), new VisibleSteps(net)];
    for (const word of [...words.slice(0, 5), ...randomTraces(seed, { length: 4 })]) {
      const end = steps.runOf([...word])?.reduce((marking, transition) => net.fire(transition, marking), net.initial);
      expect(end).toEqual(words.includes(word) ? net.final : undefined);
    }
  }
});

test('silent transitions enable visible ones', () => {
  const net = treeToNet(parseTree("->( X( 'a', tau ), +( 'b', 'c' ), 'd' )"));
  expect(
    eventuallyEnabled(net)
      .map(({ label }) => label)
      .sort(),
  ).toEqual(['a', 'b', 'c']);
});

test('matrices have a row per place, and weak firing takes what there is', () => {
  const net = netOf('i a p,p', 'p,q b q,o');
  expect(net.places.map(({ id }) => id)).toEqual(['i', 'p', 'q', 'o']);
  expect(incidenceMatrix(net)).toEqual([
    [-1, 0],
    [2, -1],
    [0, 0],
    [0, 1],
  ]);
  expect(consumptionMatrix(net)).toEqual([
    [-1, 0],
    [0, -1],
    [0, -1],
    [0, 0],
  ]);
  expect(fireWeakly(net.transitions[1], net.initial)).toEqual([1, 0, 1, 1]);
  expect(() => activityMatrix(net, ['a'])).toThrow('self-loop');
  expect(activityMatrix(netOf('i a o'), ['x', 'a'])).toEqual([
    [0, -1],
    [0, 1],
  ]);
});

test('the textbook net has the published fragments, and two S-components', () => {
  expect(decompose(TEXTBOOK_NET).map(labelsOf).sort()).toEqual(['a', 'abcf', 'adf', 'bce', 'de', 'efgh', 'gh']);
  expect(sComponents(TEXTBOOK_NET).map((places) => places.map(({ id }) => id).join(' '))).toEqual([
    'i c1 c3 c5 o',
    'i c2 c4 c5 o',
  ]);
  expect(stronglyConnectedSubnets(TEXTBOOK_NET).map(labelsOf)).toEqual(['bcdef']);
  expect(labelsOf(projectOnPlace(TEXTBOOK_NET, findPlace(TEXTBOOK_NET, 'c3')))).toBe('bce');
});

test('merged fragments give the net back, and share no silent or repeated transition', () => {
  for (const net of bounded) {
    const fragments = decompose(net);
    expect(wordsOfNet(mergeNets(fragments), 4)).toEqual(wordsOfNet(net, 4));
    for (const { id, label } of net.transitions) {
      if (label !== null && net.transitions.filter((other) => other.label === label).length === 1) continue;
      expect(
        fragments.filter(({ transitions }) => transitions.some((t) => (label ? t.label === label : t.id === id))),
      ).toHaveLength(1);
    }
  }
});

test('there are as many cycles as a plain search finds', () => {
  for (const net of seeds(300).map(randomNet)) {
    const { successors } = netDigraph(net);
    const from = (path: number[]): number =>
      successors[path[path.length - 1]].reduce(
        (sum, next) =>
          sum + (next === path[0] ? 1 : next > path[0] && !path.includes(next) ? from([...path, next]) : 0),
        0,
      );
    expect([...cycles(net)]).toHaveLength(successors.reduce((sum, _, node) => sum + from([node]), 0));
  }
});

test('silent paths are the shortest, and stop at visible transitions', () => {
  const net = netOf('i - p', 'p - q', 'i - q', 'q a o');
  expect([...silentPaths(net, net.places[1], { backwards: true })]).toEqual([[net.places[0], [net.transitions[0]]]]);
  expect([...silentPaths(net, net.places[0])].map(([{ id }, { length }]) => [id, length])).toEqual([
    ['p', 1],
    ['q', 1],
  ]);
});

test('cleaning removes what hangs together with no marked place', () => {
  expect(withoutUnconnected(netOf('i a o', 'x b y')).toJSON()).toEqual(netOf('i a o').toJSON());
  expect(new NetBuilder(netOf('i a o', 'i b o')).remove(['t2']).build().toJSON()).toEqual(netOf('i a o').toJSON());
});
