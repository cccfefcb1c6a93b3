import { ProcessTree, treeToNet } from 'sluice-pm/sdk';
import { markingsOf, randomTree, seeds, wordsOfNet, wordsOfTree } from '../../support/models.js';

test("a tree's net has the tree's language and never two tokens on a place", () => {
  for (const seed of seeds(300)) {
    const tree = randomTree(seed);
    const net = treeToNet(tree);
    expect([tree.text, wordsOfNet(net, 4)]).toEqual([tree.text, wordsOfTree(tree, 4)]);
    expect([...(markingsOf(net, 5000)?.values() ?? [[2]])].flat().every((tokens) => tokens <= 1)).toBe(true);
  }
});

test('activities do the splitting and joining where they can', () => {
  const { of } = ProcessTree;
  const net = treeToNet(
    of('sequence', ['a', of('loop', [of('sequence', ['b', of('parallel', ['c', 'd']), 'e']), 'f']), 'g']),
  );
  expect(net.transitions.map(({ label }) => label).join('')).toBe('abcdefg');
  expect(net.transitions).toHaveLength(7);
});
