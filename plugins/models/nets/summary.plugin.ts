import { FLOWCHART_CAPTION, flowchart } from 'sluice-pm/plugins/flowchart';
import { Analyser, type Block, Converter, Display, type Figure, Graph, netGraph, PetriNet, View } from 'sluice-pm/sdk';
import { NetSummary } from './summary.js';

@Analyser({
  id: 'net-summary',
  title: 'Sum up a net',
  summary: "Counts a net's places, transitions, arcs and tokens.",
  examples: ['read example.xes | inductive-miner | net-summary'],
  inputs: { net: PetriNet },
  outputs: { summary: NetSummary },
})
export class SummariseNet {
  run({ net }: { net: PetriNet }) {
    return { summary: new NetSummary(net) };
  }
}

@Converter({
  id: 'net-to-graph',
  summary: 'Draws a Petri net.',
  examples: ['read example.xes | inductive-miner noise=0.2 | tree-to-net | write net.svg'],
  inputs: { net: PetriNet },
  outputs: { graph: Graph },
})
export class NetToGraph {
  run({ net }: { net: PetriNet }) {
    return { graph: netGraph(net) };
  }
}

@View({ id: 'net-summary-view', summary: "Shows a net's summary as figures.", inputs: { summary: NetSummary } })
export class NetSummaryView {
  run({ summary }: { summary: NetSummary }) {
    const totals = [
      { label: 'Arc weight', value: summary.weight },
      { label: 'Tokens', value: summary.tokens },
    ];
    return { view: new Display('Net summary', [{ kind: 'figures', figures: [...sizeOf(summary), ...totals] }]) };
  }
}

@View({ id: 'net-view', summary: 'Draws a Petri net as a flowchart, and as it is.', inputs: { net: PetriNet } })
export class NetView {
  run({ net }: { net: PetriNet }) {
    const caption = 'A dot is a token at the start, a ring is a place of the final marking, and a dark bar is silent.';
    const figures: Block = { kind: 'figures', figures: sizeOf(new NetSummary(net)) };
    const drawing: Block = { kind: 'graph', graph: netGraph(net), caption };
    const chart = flowchart(net);
    const tabs = chart && [
      { label: 'Flowchart', blocks: [{ kind: 'graph', graph: chart, caption: FLOWCHART_CAPTION } as const] },
      { label: 'Petri net', blocks: [drawing] },
    ];
    const title = net.name ? `Petri net: ${net.name}` : 'Petri net';
    return { view: new Display(title, [figures, tabs ? { kind: 'tabs', tabs } : drawing]) };
  }
}

function sizeOf({ places, transitions, silent, arcs }: NetSummary): Figure[] {
  return [
    { label: 'Places', value: places },
    { label: 'Transitions', value: transitions },
    { label: 'Silent', value: silent },
    { label: 'Arcs', value: arcs },
  ];
}
