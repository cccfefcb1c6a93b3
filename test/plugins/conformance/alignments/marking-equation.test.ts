import { type LinearProgram, type LinearSolver, logOf, NetBuilder, treeToNet, unmonitored } from 'sluice-pm/sdk';
import { alignLog } from '../../../../plugins/conformance/alignments/align-log.js';
import { HighsSolver } from '../../../../plugins/conformance/alignments/highs.plugin.js';
import { deviationsOf, problemOf } from '../../../../plugins/conformance/alignments/problem.js';
import { SearchAligner } from '../../../../plugins/conformance/alignments/search-aligner.js';
import { Simplex } from '../../../../plugins/conformance/alignments/simplex.js';
import { diceOf, markingsOf, randomNet, randomTraces, randomTree, seeds } from '../../../support/models.js';

test('splitting the equation keeps the costs of the prefix method, on long traces that loops cannot explain', async () => {
  const create = await new HighsSolver().load();
  let programs = 0;
  const solver: LinearSolver = {
    load: async () => (program) => {
      programs++;
      return create(program);
    },
  };
  let traces = 0;
  for (const seed of seeds(60)) {
    // Two tokens leave the net without S-components, so that the equation is the only guide.
    const net = new NetBuilder(treeToNet(randomTree(seed, { leaves: 7, operators: ['sequence', 'loop', 'choice'] })));
    const doubled = net.markInitial('source', 2).markFinal('sink', 2).build();
    const log = logOf(randomTraces(seed, { count: 2, length: 30, letters: 'abcd' }));
    const costs = async (method: 'prefix' | 'equation') =>
      (await alignLog(log, doubled, { method, solver, logCost: 1 + (seed % 2) / 2 })).diagnoses.map(({ cost }) => cost);
    expect(await costs('equation')).toEqual(await costs('prefix'));
    traces += log.variants().length + 1;
  }
  expect(programs).toBeGreaterThan(traces + 20);
});

test('the small simplex agrees with HiGHS as the right-hand side changes, and its prices prove its answers', async () => {
  const create = await new HighsSolver().load();
  const answers = new Set<string>();
  for (const seed of seeds(60)) {
    const dice = diceOf(seed);
    const rows = [0, 1, 2, 3, 4];
    const variables = Array.from({ length: 10 }, () => ({
      cost: dice(6) / 2,
      terms: rows.filter(() => dice(2) === 0).map((row) => [row, [-2, -1, 1, 3][dice(4)]] as const),
    }));
    const program: LinearProgram = { rows: rows.length, variables };
    const [simplex, highs] = [new Simplex(program), create(program)];
    for (let round = 0; round < 8; round++) {
      const sums = Float64Array.from(rows, () => dice(5) - 2);
      const [optimum, prices, expected] = [simplex.solve(sums), simplex.prices(), highs.solve(sums)];
      const price = rows.reduce((sum, row) => sum + sums[row] * (prices?.values[row] ?? Number.NaN), 0);
      answers.add(typeof expected);
      if (typeof expected === 'string')
        expect([expected, optimum, price > 0]).toEqual(['infeasible', Number.POSITIVE_INFINITY, true]);
      else for (const value of [optimum, price]) expect(value).toBeCloseTo(expected.cost, 6);
    }
    highs.dispose();
  }
  expect(answers.size).toBe(2);
});

test('potentials keep the costs of the prefix method, on random nets and on trees with three tokens', async () => {
  const withTokens = (seed: number) =>
    new NetBuilder(treeToNet(randomTree(seed, { leaves: 7, operators: ['sequence', 'loop', 'choice'] })))
      .markInitial('source', 3)
      .markFinal('sink', 3)
      .build();
  const nets = seeds(40).map(withTokens);
  for (const net of seeds(200).map((seed) => randomNet(seed)))
    if (markingsOf(net, 100)?.has(String(net.final))) nets.push(net);
  for (const [seed, net] of nets.entries()) {
    const log = logOf(randomTraces(seed, { count: 2, length: 80, letters: 'abcd' }));
    const [logCost, modelCost] = [1 + (seed % 2) / 10, { a: seed % 3 }];
    const { diagnoses } = await alignLog(log, net, { method: 'prefix', logCost, modelCost });
    const problem = problemOf(net, log.activities, logCost, modelCost);
    for (const [index, { codes }] of log.variants().entries()) {
      const outcome = new SearchAligner(problem, unmonitored).alignByPotentials(codes, { maxStates: 1e6 });
      const cost = 'steps' in outcome ? deviationsOf(problem, codes, outcome.steps).cost : Number.NaN;
      expect(cost).toBeCloseTo(diagnoses[index].atLeast, 9);
    }
  }
});
