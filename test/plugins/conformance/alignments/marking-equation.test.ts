import { type LinearSolver, logOf, NetBuilder, treeToNet } from 'sluice-pm/sdk';
import { alignLog } from '../../../../plugins/conformance/alignments/align-log.js';
import { HighsSolver } from '../../../../plugins/conformance/alignments/highs.plugin.js';
import { randomTraces, randomTree, seeds } from '../../../support/models.js';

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
