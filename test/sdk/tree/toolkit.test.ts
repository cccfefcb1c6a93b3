import {
  ancestors,
  binaryTree,
  commonAncestor,
  executedLabels,
  executedLeaves,
  executeTree,
  foldTree,
  netToTree,
  ProcessTree,
  parseTree,
  reduceNet,
  reduceTaus,
  remainingLengths,
  seededRandom,
  sortTree,
  stateAfter,
  traceLength,
  treeHeight,
  treeNodes,
  treeRegex,
  treesEqual,
  treeToNet,
} from 'sluice-pm/sdk';
import { markingsOf, randomNet, randomTree, seeds, wordsOfNet, wordsOfTree } from '../../support/models.js';

test.each([
  ['printing and parsing', (tree: ProcessTree) => parseTree(tree.text)],
  ['folding', foldTree],
  ['tau reduction', reduceTaus],
  ['sorting', sortTree],
  ['the binary form', binaryTree],
])('the language of random trees survives %s', (_, change) => {
  for (const tree of seeds(200).map((seed) => randomTree(seed))) {
    expect(wordsOfTree(change(tree), 5)).toEqual(wordsOfTree(tree, 5));
    expect(treesEqual(change(tree), tree)).toBe(true);
  }
});

test('the regular expression matches exactly the traces of random trees', () => {
  const words = [''];
  for (const word of words) if (word.length < 4) words.push(...[...'abcd'].map((letter) => word + letter));
  for (const tree of seeds(200).map((seed) => randomTree(seed, { leaves: 5 }))) {
    const pattern = new RegExp(treeRegex(tree).pattern);
    expect(words.filter((word) => pattern.test(word)).sort()).toEqual(wordsOfTree(tree, 4));
  }
});

test('long names get symbols, and too much concurrency is refused', () => {
  expect(treeRegex(parseTree("->( 'pay', X( 'a', tau ) )"))).toEqual({
    pattern: '^b(?:a|)$',
    symbols: { pay: 'b', a: 'a' },
  });
  expect(() => treeRegex(ProcessTree.of('parallel', [...'abcdefghijklmnopqrst']))).toThrow('the limit');
});

test('the tree of a block-structured net is recovered', () => {
  for (const seed of seeds(600)) {
    const tree = randomTree(seed, { leaves: 12, operators: ['sequence', 'choice', 'parallel', 'loop'] });
    const recovered = netToTree(treeToNet(tree));
    expect([tree.text, recovered && wordsOfTree(recovered, 4)]).toEqual([tree.text, wordsOfTree(tree, 4)]);
  }
});

test('a tree recovered from a random net has its language, and so has the reduced net', () => {
  const nets = seeds(1500)
    .map(randomNet)
    .filter((net) => markingsOf(net, 60));
  for (const net of nets) expect(wordsOfNet(reduceNet(net), 4)).toEqual(wordsOfNet(net, 4));
  const blocks = nets.filter(netToTree);
  expect(blocks.length).toBeGreaterThan(50);
  for (const net of blocks) expect(wordsOfTree(netToTree(net) as ProcessTree, 5)).toEqual(wordsOfNet(net, 5));
});

test.each([
  ["->( 'a', X( 'b' ", /character 17: expected "," or the "\)" of the operator at character 10/],
  ["X( 'a',\n b )", /line 2, character 2: expected an 'activity'/],
  ["X( 'a )", /character 4: this quote is never closed/],
  ["X( 'a' 'b' )", /character 8: expected ","/],
  ["*( 'a' )", /character 1: a loop needs/],
  ["<>( 'a', 'b' )", /interleaving/],
  ["'a', 'b'", /more follows/],
  ['', /character 1/],
])('%j is refused with its place', (text, message) => {
  expect(() => parseTree(text)).toThrow(message);
});

test('labels keep their quotes, commas and brackets', () => {
  const tree = ProcessTree.of('choice', ["it's, (a)", 'back\\', 'tau', '']);
  expect(parseTree(tree.text)).toEqual(tree);
  expect(parseTree("X( 'customer's order', \"b\" )").children.map(({ label }) => label)).toEqual([
    "customer's order",
    'b',
  ]);
});

test('order matters in a sequence and between the body of a loop and its way back', () => {
  const equal = (a: string, b: string) => treesEqual(parseTree(a), parseTree(b));
  expect([
    equal("->('a','b')", "->('b','a')"),
    equal("*('a','b')", "*('b','a')"),
    equal("O('a','b')", "O('b','a')"),
  ]).toEqual([false, false, true]);
});

test('nodes know their ancestors and what remains after them', () => {
  const nodes = treeNodes(parseTree("->( +( 'a', X( 'b', tau ) ), *( 'c', 'd' ), 'e' )"));
  const [a, b, , choice, parallel, c, d, , e, root] = nodes;
  expect(ancestors(b).map((node) => nodes.indexOf(node))).toEqual(
    [choice, parallel, root].map((node) => nodes.indexOf(node)),
  );
  expect([ancestors(b, parallel).length, ancestors(c, parallel).length]).toEqual([2, 0]);
  expect(commonAncestor(a, b)).toBe(parallel);
  const remaining = remainingLengths(nodes);
  expect([a, b, c, d, e].map((node) => remaining.get(node)?.min)).toEqual([2, 3, 1, 2, 0]);
  expect([c, e].map((node) => remaining.get(node)?.max)).toEqual([Number.POSITIVE_INFINITY, 0]);
});

test('a run of a tree ends closed, with a trace of its language', () => {
  for (const seed of seeds(200)) {
    const tree = randomTree(seed);
    const root = treeNodes(tree).at(-1);
    const steps = executeTree(root, seededRandom(seed));
    const trace = executedLabels(steps).join('');
    expect([stateAfter([], root), stateAfter(steps.slice(0, 2), root), stateAfter(steps, root)]).toEqual([
      'future',
      'open',
      'closed',
    ]);
    expect(executedLeaves(steps).length).toBeGreaterThanOrEqual(Math.max(trace.length, traceLength(tree).min));
    if (trace.length <= 5) expect(wordsOfTree(tree, 5)).toContain(trace);
  }
});

test('a tree 10,000 deep does not overflow the stack', () => {
  let tree = ProcessTree.leaf('x');
  for (let depth = 1; depth < 10_000; depth++)
    tree = ProcessTree.of(depth % 2 ? 'sequence' : 'choice', [`a${depth}`, tree]);
  expect(treeHeight(binaryTree(sortTree(reduceTaus(parseTree(tree.text)))))).toBe(10_000);
  expect(treesEqual(netToTree(treeToNet(tree)) as ProcessTree, tree)).toBe(true);
  expect(remainingLengths(treeNodes(tree)).size).toBe(19_999);
  expect(Object.keys(treeRegex(tree).symbols)).toHaveLength(10_000);
});

test('an operator that does not exist is refused, with those that do', () => {
  expect(() => ProcessTree.of('chose', ['a', 'b'])).toThrow(/no operator "chose".*\nUse one of: sequence, choice/);
});
