import { closedCases } from 'sluice-pm/experimental';
import {
  type Context,
  Converter,
  Display,
  EventLog,
  formatValue,
  Graph,
  type GraphNode,
  Miner,
  PetriNet,
  Table,
  Type,
  View,
} from 'sluice-pm/sdk';
import { type Binding, CausalNet, causalNetToPetriNet } from './causal-net.js';
import { DEFAULTS, discoverCausalNet } from './discover.js';

const threshold = (name: keyof typeof DEFAULTS, description: string) =>
  Type.Number({ minimum: 0, maximum: 1, default: DEFAULTS[name], description });

@Miner({
  id: 'heuristics-miner',
  title: 'Discover a net from frequent dependencies',
  summary: 'Discovers a causal net from how often activities follow each other.',
  keywords: ['FHM', 'dependency graph', 'causal net'],
  description:
    'Every step that takes a Petri net takes the causal net too. It allows the most frequent variant, but need not be sound.',
  examples: ['read example.xes | heuristics-miner', 'read example.xes | heuristics-miner dependency=0.5 | align'],
  references: [
    {
      authors: ['Weijters, A. J. M. M.', 'Ribeiro, Joel T. S.'],
      title: 'Flexible Heuristics Miner (FHM)',
      year: 2011,
      conference: 'IEEE Symposium on Computational Intelligence and Data Mining (CIDM)',
    },
  ],
  inputs: { log: EventLog },
  outputs: { net: CausalNet },
  params: {
    dependency: threshold(
      'dependency',
      'The least dependency measure of an arc. Each activity keeps its best arcs in any case.',
    ),
    selfLoops: threshold('selfLoops', 'The least measure at which an activity repeats itself.'),
    shortLoops: threshold('shortLoops', 'The least measure at which two activities alternate.'),
    relativeToBest: threshold('relativeToBest', "An arc this close to an activity's best one is kept too."),
    bindings: threshold('bindings', "The least share of an activity's events that a split or join must explain."),
  },
})
export class HeuristicsMiner {
  run({ log: all, ...thresholds }: { log: EventLog } & typeof DEFAULTS, context: Context) {
    const log = closedCases(all, context);
    const net = discoverCausalNet(log, { ...thresholds, monitor: context });
    const kept = new Set(net.nodes.map(({ activity }) => activity));
    const lost = log.activities.filter((activity) => !kept.has(activity));
    if (lost.length > 0)
      context.note(`${lost.length} of the activities, such as "${lost[0]}", have no steady place and are left out.`);
    return { net };
  }
}

@Converter({
  id: 'causal-net-to-net',
  summary: 'Turns a causal net into a Petri net with the same complete runs.',
  inputs: { causalNet: CausalNet },
  outputs: { net: PetriNet },
})
export class CausalNetToNet {
  run({ causalNet }: { causalNet: CausalNet }) {
    return { net: causalNetToPetriNet(causalNet) };
  }
}

@Converter({
  id: 'causal-net-to-graph',
  summary: 'Draws a causal net.',
  examples: ['read example.xes | heuristics-miner | write causal.svg'],
  inputs: { net: CausalNet },
  outputs: { graph: Graph },
})
export class CausalNetToGraph {
  run({ net }: { net: CausalNet }) {
    return { graph: causalGraph(net) };
  }
}

@View({
  id: 'causal-net-view',
  summary: 'Draws a causal net, and lists its joins and splits.',
  inputs: { net: CausalNet },
})
export class CausalNetView {
  run({ net }: { net: CausalNet }) {
    const inWords = (bindings: readonly Binding[]) =>
      bindings
        .map(({ nodes, count }) => `${nodes.map((node) => nameOf(net, node)).join(' + ')} (${formatValue(count)})`)
        .join(' | ');
    const rows = net.nodes.map(({ count, inputs, outputs }, node) => ({
      activity: nameOf(net, node),
      count,
      joins: inWords(inputs),
      splits: inWords(outputs),
    }));
    const table = new Table(rows, [
      { key: 'activity', label: 'Activity' },
      { key: 'count', label: 'Events' },
      { key: 'joins', label: 'Waits for' },
      { key: 'splits', label: 'Sets off' },
    ]);
    return {
      view: new Display('Causal net', [
        {
          kind: 'graph',
          graph: causalGraph(net),
          caption: 'An arc shows how often it is used, and its dependency measure.',
        },
        {
          kind: 'table',
          table,
          title: 'Joins and splits',
          caption: 'A + joins what goes together, and a | parts the alternatives.',
        },
      ]),
    };
  }
}

function nameOf({ nodes }: CausalNet, node: number): string {
  return nodes[node].activity ?? (node === 0 ? '(start)' : '(end)');
}

function causalGraph(net: CausalNet): Graph {
  const most = net.nodes.reduce((a, { count }) => Math.max(a, count), 1);
  const nodes = net.nodes.map(({ activity, count }, node): GraphNode => {
    if (activity !== null)
      return { id: String(node), label: activity, details: [formatValue(count)], weight: count / most };
    return { id: String(node), shape: node === 0 ? 'circle' : 'ring', label: node === 0 ? 'start' : 'end' };
  });
  const edges = net.arcs.map(({ from, to, count, dependency }) => ({
    from: String(from),
    to: String(to),
    label: `${formatValue(count)} (${dependency.toFixed(2)})`,
    weight: count / most,
  }));
  return new Graph(nodes, edges, { layout: 'down' });
}
