import { logOf, ProcessTree, treeLeaves } from 'sluice-pm/sdk';
import { discoverTree } from '../../../../plugins/discovery/inductive/discover-tree.js';
import { randomTraces, randomTree, seeds, wordsOfTree } from '../../../support/models.js';

const mine = (traces: string[], noise = 0) => discoverTree(logOf(traces), noise).text.replace(/[' ]/g, '');
const times = (count: number, trace: string) => Array<string>(count).fill(trace);

test.each([
  ['an empty log', [], 'tau'],
  ['only empty cases', ['', ''], 'tau'],
  ['an empty case as a skip', ['', 'a'], 'X(tau,a)'],
  ['a repeated activity', ['a', 'aaa'], '*(a,tau)'],
  ['all four cuts', ['abcd', 'acbd', 'aed', 'aefed'], '->(a,X(+(b,c),*(e,f)),d)'],
  ['parts that are skipped together', ['ad', 'abcd'], '->(a,X(tau,->(b,c)),d)'],
  ['a part that occurs only after another', ['a', 'ab', 'abc'], '->(a,X(tau,->(b,X(tau,c))))'],
  ['an activity once per trace', ['abcd', 'dab', 'adc', 'bcd'], '+(d,->(X(tau,a),X(tau,b),X(tau,c)))'],
  ['a strict tau loop', ['ab', 'abab'], '*(->(a,b),tau)'],
])('the miner finds %s', (_, traces, tree) => {
  expect(mine(traces)).toBe(tree);
});

test('an activity that hides a cut is put in parallel with the rest', () => {
  expect(mine(['ab', 'Aab', 'aAb', 'abA', 'cd', 'Acd', 'cdA'])).toBe('+(X(tau,A),X(->(a,b),->(c,d)))');
});

test('a model mined without noise replays every case of its log', () => {
  for (const seed of seeds(400)) {
    const traces = randomTraces(seed, { count: 8, length: 5 });
    expect(wordsOfTree(discoverTree(logOf(traces)), 5)).toEqual(expect.arrayContaining(traces));
  }
});

test('a tree without tau, loops or repeated labels is rediscovered from its language', () => {
  for (const seed of seeds(200)) {
    const tree = randomTree(seed, { unique: true, operators: ['sequence', 'choice', 'parallel'] });
    if (treeLeaves(tree).includes(ProcessTree.tau)) continue;
    const words = wordsOfTree(tree, 6);
    expect(wordsOfTree(discoverTree(logOf(words)), 6)).toEqual(words);
  }
});

test('at any noise, no activity stands twice and the order of the cases does not matter', () => {
  for (const seed of seeds(300)) {
    const [traces, noise] = [randomTraces(seed, { count: 20, length: 8 }), (seed % 11) / 10];
    const labels = treeLeaves(discoverTree(logOf(traces), noise)).flatMap(({ label }) => label ?? []);
    expect(new Set(labels).size).toBe(labels.length);
    expect(mine(traces.toReversed(), noise)).toBe(mine(traces, noise));
  }
});

test('noise hides a rare swap, a rare skip and a rare repetition', () => {
  expect(mine([...times(50, 'abc'), 'cab', 'ac', 'abbc'], 0.2)).toBe('->(a,b,c)');
});

test('counts add up when different traces project to the same one', () => {
  // Each way to skip b is rare, but together they are a third of the cases.
  const skips = [...'cdefg'].map((last) => `a${last}`);
  expect(mine([...times(10, 'abc'), ...skips, 'abd', 'abe', 'abf', 'abg'], 0.2)).toContain('X(tau,b)');
});

test('a sequence of three thousand activities is mined', () => {
  const names = Array.from({ length: 3000 }, (_, index) => `step ${index}`);
  expect(discoverTree(logOf([names])).children.map(({ label }) => label)).toEqual(names);
});

test('a repetition in a tenth of the cases is kept', () => {
  expect(mine([...times(45, 'abc'), ...times(5, 'abbc')], 0.2)).toBe('->(a,*(b,tau),c)');
});

test('one odd case does not break the rounds of all the others', () => {
  expect(mine([...times(20, 'abcd'), ...times(20, 'abcdabcd'), 'cdab'], 0.2)).toBe('*(->(a,b,c,d),tau)');
});

test('the published IMf lets a lone activity repeat later than the default, and agrees with it without noise', () => {
  const log = logOf([...times(9, 'a'), 'aaa']);
  expect(discoverTree(log, 0.2, undefined, 'imf').text).toBe("'a'");
  expect(discoverTree(log, 0.2).text).toBe("*( 'a', tau )");
  for (const seed of seeds(100)) {
    const random = logOf(randomTraces(seed));
    expect(discoverTree(random, 0, undefined, 'imf').text).toBe(discoverTree(random).text);
  }
});
