// The Flexible Heuristics Miner of Weijters and Ribeiro (2011): a dependency graph, then its splits and joins as the
// log uses them.
import { type EventLog, type Monitor, unmonitored } from 'sluice-pm/sdk';
import { type Binding, CausalNet } from './causal-net.js';
import { Dependencies, type FramedTrace, type Thresholds } from './dependencies.js';
import { linksOf } from './links.js';

/** The thresholds of the heuristics miner, each from 0 to 1. */
export interface HeuristicsOptions extends Partial<Thresholds> {
  /** The least share of an activity's events that a split or join must explain. */
  readonly bindings?: number;
  readonly monitor?: Monitor;
}

export const DEFAULTS = { dependency: 0.9, selfLoops: 0.9, shortLoops: 0.9, relativeToBest: 0.05, bindings: 0.05 };

type Tally = Map<string, { nodes: number[]; count: number; isVital: boolean }>;
type Side = 'inputs' | 'outputs';
type Node = { count: number } & Record<Side, Binding[]>;
const SIDES = ['inputs', 'outputs'] as const;
const opposite = (side: Side): Side => (side === 'inputs' ? 'outputs' : 'inputs');

/** A causal net of the log's frequent behaviour. It always allows the most frequent variant. */
export function discoverCausalNet(
  log: EventLog,
  { monitor = unmonitored, ...given }: HeuristicsOptions = {},
): CausalNet {
  const options = { ...DEFAULTS, ...given };
  const names = [null, ...log.activities.toSorted(), null];
  const rank = new Map(names.map((name, index) => [name, index]));
  const variants = log.caseCount > 0 ? log.variants() : [{ activities: [], cases: 0 }];
  const traces = variants.map(
    ({ activities, cases }): FramedTrace => ({
      nodes: [0, ...activities.map((name) => rank.get(name) ?? 0), names.length - 1],
      cases,
    }),
  );
  const dependencies = new Dependencies(traces, names.length);
  const causes = dependencies.causes(options);
  const tallies = names.map(() => ({ count: 0, inputs: new Map() as Tally, outputs: new Map() as Tally }));
  for (const [variant, { nodes, cases }] of traces.entries()) {
    monitor.checkpoint();
    monitor.progress(variant, traces.length);
    const links = linksOf(nodes, causes, variant === 0);
    for (const [at, node] of nodes.entries()) {
      tallies[node].count += cases;
      for (const side of SIDES) tally(tallies[node][side], links[side][at], cases, variant === 0);
    }
  }
  const nodes = tallies.map((node): Node => {
    const [inputs, outputs] = SIDES.map((side) => frequentBindings(node[side], options.bindings));
    return { count: node.count, inputs, outputs };
  });
  // What is frequent for a rare activity is rare for its neighbour, which still has to know of it.
  for (const [node, side, other] of halfArcs(nodes)) {
    const known = [...tallies[other][opposite(side)].values()].filter((binding) => binding.nodes.includes(node));
    const { nodes: members, count } = known.reduce((a, b) => (b.count > a.count ? b : a));
    if (!hasPartner(nodes, node, side, other)) nodes[other][opposite(side)].push({ nodes: members, count });
  }
  while (prune(nodes)) monitor.checkpoint();
  return assemble(nodes, names, dependencies);
}

function tally(counts: Tally, nodes: number[], cases: number, isVital: boolean): void {
  if (nodes.length === 0) return;
  const key = String(nodes.sort((a, b) => a - b));
  const entry = counts.get(key) ?? { nodes, count: 0, isVital };
  entry.count += cases;
  counts.set(key, entry);
}

function frequentBindings(counts: Tally, share: number): Binding[] {
  const all = [...counts.values()].sort((a, b) => b.count - a.count);
  const least = share * all.reduce((sum, { count }) => sum + count, 0);
  return all
    .filter(({ count, isVital }, at) => at === 0 || isVital || count >= least)
    .map(({ nodes, count }) => ({ nodes, count }));
}

function hasPartner(nodes: readonly Node[], node: number, side: Side, other: number): boolean {
  return nodes[other][opposite(side)].some((binding) => binding.nodes.includes(node));
}

/** The arcs that a binding uses at one end, and none at the other. */
function halfArcs(nodes: readonly Node[]): [node: number, side: Side, other: number][] {
  return nodes.flatMap((entry, node) =>
    SIDES.flatMap((side) =>
      [...new Set(entry[side].flatMap((binding) => binding.nodes))]
        .filter((other) => !hasPartner(nodes, node, side, other))
        .map((other): [number, Side, number] => [node, side, other]),
    ),
  );
}

/** Drops the bindings that can never be used, and says whether there were any. */
function prune(nodes: Node[]): boolean {
  const half = halfArcs(nodes);
  for (const [node, side, other] of half)
    nodes[node][side] = nodes[node][side].filter((binding) => !binding.nodes.includes(other));
  const leadsOut = (side: Side, node: number) => nodes[node][side].some((binding) => !binding.nodes.includes(node));
  const stranded = nodes.filter(
    ({ inputs, outputs }, node) =>
      node > 0 &&
      node < nodes.length - 1 &&
      inputs.length + outputs.length > 0 &&
      !SIDES.every((side) => leadsOut(side, node)),
  );
  for (const node of stranded) for (const side of SIDES) node[side] = [];
  return half.length + stranded.length > 0;
}

function assemble(nodes: readonly Node[], names: readonly (string | null)[], dependencies: Dependencies): CausalNet {
  const kept = [...nodes.keys()].filter((node) => nodes[node].inputs.length + nodes[node].outputs.length > 0);
  const position = new Map(kept.map((node, at) => [node, at]));
  const renumbered = ({ nodes: members, count }: Binding): Binding => ({
    nodes: members.map((node) => position.get(node) ?? 0),
    count,
  });
  const measure = (a: number, b: number) =>
    a !== b && hasPartner(nodes, a, 'inputs', b)
      ? Math.max(dependencies.loopMeasure(a, b), dependencies.measure(a, b))
      : dependencies.measure(a, b);
  const arcs = kept.flatMap((node, from) => {
    const counts = new Map<number, number>();
    for (const binding of nodes[node].outputs)
      for (const to of binding.nodes) counts.set(to, (counts.get(to) ?? 0) + binding.count);
    return [...counts].map(([to, count]) => ({
      from,
      to: position.get(to) ?? 0,
      count,
      dependency: measure(node, to),
    }));
  });
  const described = kept.map((node) => ({
    activity: names[node],
    count: nodes[node].count,
    inputs: nodes[node].inputs.map(renumbered),
    outputs: nodes[node].outputs.map(renumbered),
  }));
  return new CausalNet(described, arcs);
}
