import { logOf, parseTree, treeToNet, withStochasticMap } from 'sluice-pm/sdk';
import { alignLog } from '../../plugins/conformance/alignments/align-log.js';
import { PnmlExporter } from '../../plugins/formats/pnml/pnml.plugin.js';
import { logGrid } from '../../plugins/formats/tabular/sources/grid.js';
import { untimedRemark } from '../../plugins/insight/performance/uses.js';
import { classifyBy } from '../../plugins/logs/editing/classify.js';
import { recorder, written } from '../support/logs.js';

const net = treeToNet(parseTree("->( 'a', 'b' )"));

test('events that the model does not allow are counted as not timed', async () => {
  expect(untimedRemark(await alignLog(logOf(['ab', 'axb', 'axb']), net))).toMatch(/^2 of 8 events/);
  expect(untimedRemark(await alignLog(logOf(['ab', 'a']), net))).toBeUndefined();
});

test('a table says that it loses the classifier', () => {
  const { warn, warnings } = recorder();
  logGrid(classifyBy(logOf([[{ 'concept:name': 'a', desk: '1' }]]), ['desk']), warn);
  expect(warnings).toEqual([expect.stringContaining('classify keys=desk')]);
});

test.each([
  ['lognormal', 1],
  ['normal', 0],
])('PNML with %s delays gives %d warnings about pm4py', (distribution, count) => {
  const stochastic = { weight: 1, priority: 0, delay: { distribution, parameters: [1, 1] } };
  const timed = withStochasticMap(net, new Map([[net.transitions[0].id, stochastic]]));
  const context = recorder();
  written((file) => new PnmlExporter().run({ net: timed, file }, context));
  expect(context.warnings).toHaveLength(count);
});
