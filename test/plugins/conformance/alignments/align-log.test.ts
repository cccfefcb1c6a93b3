import { type Alignments, countDeviations } from 'sluice-pm/plugins/alignments';
import { logOf, NetBuilder, type PetriNet, ProcessTree, treeToNet } from 'sluice-pm/sdk';
import { type AlignOptions, alignLog } from '../../../../plugins/conformance/alignments/align-log.js';
import { HighsSolver } from '../../../../plugins/conformance/alignments/highs.plugin.js';
import { diceOf, markingsOf, netOf, randomNet, randomTraces, randomTree, seeds } from '../../../support/models.js';

type Costs = Record<string, number>;
const solver = new HighsSolver();

/** Dijkstra on the synchronous product, with nothing left out. */
function leastCost(net: PetriNet, trace: string, logCost: Costs, modelCost: Costs): number {
  const open = [{ cost: 0, at: 0, marking: net.initial }];
  const done = new Set<string>();
  for (let node = open.pop(); node; node = open.sort((a, b) => b.cost - a.cost).pop()) {
    const { cost, at, marking } = node;
    if (at === trace.length && String(marking) === String(net.final)) return cost;
    if (done.has(`${at} ${marking}`)) continue;
    done.add(`${at} ${marking}`);
    if (at < trace.length) open.push({ cost: cost + (logCost[trace[at]] ?? 1), at: at + 1, marking });
    for (const transition of net.enabled(marking)) {
      const [{ label }, next] = [transition, net.fire(transition, marking)];
      open.push({ cost: cost + (label === null ? 0 : (modelCost[label] ?? 1)), at, marking: next });
      if (label === trace[at]) open.push({ cost, at: at + 1, marking: next });
    }
  }
  return Number.POSITIVE_INFINITY;
}

function expectValid(alignments: Alignments): void {
  const { net } = alignments;
  for (const trace of alignments.traces()) {
    const moves = alignments.moves(trace);
    const events = moves.filter(({ kind }) => kind === 'sync' || kind === 'log').map(({ activity }) => activity);
    const end = moves.reduce(
      (marking, { transition }) => (transition ? net.fire(transition, marking) : marking),
      net.initial,
    );
    expect([events, end]).toEqual([trace.variant.activities, net.final]);
  }
}

async function expectOptimal(net: PetriNet, seed: number, method: AlignOptions['method'], length = 5) {
  const dice = diceOf(seed);
  const costs = (): Costs => (seed % 2 ? { a: dice(4), b: dice(30) / 10, c: 2 } : {});
  const [traces, logCost, modelCost] = [randomTraces(seed, { count: 4, length }), costs(), costs()];
  const run = () => alignLog(logOf(traces), net, { logCost, modelCost, method, solver });
  if (leastCost(net, '', {}, {}) === Number.POSITIVE_INFINITY) {
    await expect(run()).rejects.toThrow('cannot reach its final marking');
    return;
  }
  const alignments = await run();
  expectValid(alignments);
  for (const { index, diagnosis } of alignments) {
    expect(diagnosis.cost).toBeCloseTo(leastCost(net, traces[index], logCost, modelCost), 9);
  }
}

describe.each(['prefix', 'search', 'equation'] as const)('the %s method', (method) => {
  test('gives valid alignments of least cost on random nets', async () => {
    for (const seed of seeds(600))
      if (markingsOf(randomNet(seed), 100)) await expectOptimal(randomNet(seed), seed, method);
  });

  test('gives valid alignments of least cost on random trees', async () => {
    for (const seed of seeds(200)) await expectOptimal(treeToNet(randomTree(seed)), seed, method);
  });
});

test('the tree method gives valid alignments of least cost on random trees with unique labels', async () => {
  for (const seed of seeds(500)) {
    const tree = randomTree(seed, { leaves: 8, unique: true, operators: ['sequence', 'choice', 'parallel', 'loop'] });
    await expectOptimal(treeToNet(tree), seed, 'tree', 8);
  }
});

test('the method follows from the model', async () => {
  const wide = (names: string) => treeToNet(ProcessTree.of('parallel', [...names]));
  const nets = [wide('abc'), wide('abcdefghijklmn'), wide('aacdefghijklmn')];
  const results = await Promise.all(nets.map((net) => alignLog(logOf(['ba']), net)));
  expect(results.map(({ method, summary }) => [method, summary.cost])).toEqual([
    ['prefix', 1],
    ['tree', 12],
    ['search', 14],
  ]);
  await expect(alignLog(logOf([]), nets[2], { method: 'tree' })).rejects.toThrow('several transitions with one label');
});

test('the marking equation shows that an unbounded net cannot end', async () => {
  await expect(alignLog(logOf(['a']), netOf('i - i,p,q', 'p,q - ', 'i b o,q'), { solver })).rejects.toThrow(
    'cannot reach its final marking',
  );
});

const abc = treeToNet(ProcessTree.of('sequence', ['a', 'b', 'c']));

test('fitness sums cost and worst over the cases', async () => {
  const alignments = await alignLog(logOf(['abc', 'ac', 'abxc', 'abc']), abc);
  expect(alignments.summary).toEqual({ cases: 4, fitting: 2, unfinished: 0, cost: 2, fitness: 1 - 2 / 24 });
  expect(alignments.toJSON().cases[1]).toEqual({
    case: '2',
    cost: 1,
    fitness: 0.8,
    moves: [
      { kind: 'sync', activity: 'a' },
      { kind: 'model', activity: 'b' },
      { kind: 'sync', activity: 'c' },
    ],
  });
});

test('deviations are counted per activity over cases, not variants', async () => {
  expect(countDeviations(await alignLog(logOf(['ac', 'ac', 'abxxc']), abc)).activities.slice(0, 2)).toEqual([
    { activity: 'b', matched: 1, skipped: 2, inserted: 0, cases: 2 },
    { activity: 'x', matched: 0, skipped: 0, inserted: 2, cases: 1 },
  ]);
});

test('an empty log has no fitness', async () => {
  expect((await alignLog(logOf([]), abc)).summary).toEqual({
    cases: 0,
    fitting: 0,
    unfinished: 0,
    cost: 0,
    fitness: null,
  });
});

test('an activity named like a property of every object costs 1', async () => {
  expect(
    (await alignLog(logOf([[...'abc', 'constructor', '__proto__']]), abc, { logCost: { a: 5 } })).summary.cost,
  ).toBe(2);
});

test('a case over budget is unfinished, with bounds, and the others go on', async () => {
  const alignments = await alignLog(logOf(['abc', `abc${'x'.repeat(50)}`]), abc, { method: 'search', maxStates: 20 });
  expect(alignments.summary).toEqual({ cases: 2, fitting: 1, unfinished: 1, cost: 0, fitness: 1 });
  expect(alignments.toJSON().cases[1]).toMatchObject({ cost: null, bounds: { lower: 50, upper: 56 } });
});

test('an unbounded net is aligned', async () => {
  const net = new NetBuilder();
  const [start, stock, end] = [net.addPlace(), net.addPlace(), net.addPlace()];
  net.connect([start], 'a', [start, stock]);
  net.connect([start], null, [end]);
  net.connect([end, stock], 'b', [end]);
  const alignments = await alignLog(logOf(['aaabbb', 'aaab', 'ba']), net.markInitial(start).markFinal(end).build());
  expectValid(alignments);
  expect(alignments.cases().map(({ diagnosis }) => diagnosis.cost)).toEqual([0, 2, 2]);
});

test('forty optional branches in parallel are aligned without trying their orders', async () => {
  const names = Array.from({ length: 40 }, (_, index) => `step ${index}`);
  const branches = names.map((name) => ProcessTree.of('choice', [name, ProcessTree.tau]));
  const log = logOf([[...names.slice(10).reverse(), names[12], names[30]]]);
  const options = { method: 'search', maxStates: 2000 } as const;
  expect((await alignLog(log, treeToNet(ProcessTree.of('parallel', branches)), options)).summary.cost).toBe(2);
});
