import { flowchart } from 'sluice-pm/plugins/flowchart';
import { type Graph, NetBuilder, treeToNet } from 'sluice-pm/sdk';
import { netOf, randomTree, seeds, wordsOfNet, wordsOfTree } from '../../../support/models.js';

/** The net that a reader of the caption would play: a place for each arrow. */
function played({ nodes, edges }: Graph) {
  const net = new NetBuilder();
  const [source, sink] = [net.addPlace('source'), net.addPlace('sink')];
  const places = edges.map(() => net.addPlace());
  for (const { id, label = '', shape } of nodes) {
    const ins = label === 'Start' ? [source] : places.filter((_, at) => edges[at].to === id);
    const outs = label === 'End' ? [sink] : places.filter((_, at) => edges[at].from === id);
    if (label === '+') net.connect(ins, null, outs);
    else for (const from of ins) for (const to of outs) net.connect([from], shape ? null : label, [to]);
  }
  return net.markInitial(source).markFinal(sink).build();
}

test('a flowchart allows the same traces as its net', () => {
  for (const seed of seeds(200)) {
    const tree = randomTree(seed, { leaves: 5 });
    expect(wordsOfNet(played(flowchart(treeToNet(tree)) as Graph), 4)).toEqual(wordsOfTree(tree, 4));
  }
});

test('a follows model has one box for each activity', () => {
  const chart = flowchart(netOf('i a A', 'A b B', 'A c C', 'B c C', 'C b B', 'C - o'));
  expect(chart?.nodes.filter(({ shape }) => !shape).map(({ label }) => label)).toEqual(['a', 'b', 'c']);
});

test('a net whose transition makes tokens from nothing has no flowchart', () => {
  expect(flowchart(netOf('i a o', ' b o'))).toBeUndefined();
});
