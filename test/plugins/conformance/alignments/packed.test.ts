import { logOf, parseTree, treeToNet } from 'sluice-pm/sdk';
import { alignLog } from '../../../../plugins/conformance/alignments/align-log.js';
import { Alignments } from '../../../../plugins/conformance/alignments/alignments.js';
import { DeviationsView } from '../../../../plugins/conformance/alignments/alignments-view.plugin.js';

const net = treeToNet(parseTree("->( 'a', X( 'b', tau ), 'c' )"));

test('fitting, deviating, empty and unfinished cases survive the codec', async () => {
  const log = logOf(['abc', 'ac', 'a', '', 'cbacbacbacbacbacbacba']);
  const alignments = await alignLog(log, net, { method: 'search', maxStates: 20, logCost: 0.3 });
  expect(alignments.summary).toMatchObject({ fitting: 2, unfinished: 1 });
  const { codec } = Alignments;
  const copy = codec.decode(codec.encode(alignments), codec.version);
  expect(copy.toJSON()).toEqual(alignments.toJSON());
  expect(copy.toTable().rows).toEqual(alignments.toTable().rows);
});

test('the report lists 10,000 variants, and says that there are more', async () => {
  const traces = Array.from({ length: 10_001 }, (_, index) => `a${index}`);
  const { view } = new DeviationsView().run({ alignments: await alignLog(logOf(traces), net) });
  expect(view.blocks[1].table.length).toBe(10_000);
  expect(view.blocks[1].caption).toContain('10,000 most frequent of 10,001');
});
