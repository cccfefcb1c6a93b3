// The split miner: Augusto, Conforti, Dumas, La Rosa and Polyvyanyy, "Split miner: automated discovery of accurate and
// simple business process models from event logs" (2019). The paper leaves an inclusive join where no other will do.
// A Petri net has none, so there the weakest concurrency that leads to it is given up, and the net is always sound.
import { sublogOf } from 'sluice-pm/plugins/inductive';
import { checkSoundness } from 'sluice-pm/plugins/verification';
import { type EventLog, type Monitor, NetBuilder, type PetriNet, reduceNet, unmonitored } from 'sluice-pm/sdk';
import { arrivals, type Gateway, gatewayOver } from './gateways.js';
import { type Arc, FollowsCounts, filteredArcs } from './pruned-graph.js';

export interface SplitOptions {
  readonly eta: number;
  readonly epsilon: number;
}

/** After this many tries, each further one gives up half of the concurrency in question, and not only the weakest. */
const PATIENT_TRIES = 12;
const MOST_TRIES = 24;
const MOST_STATES = 20_000;

/** A sound workflow net, and how many pairs of concurrent activities had to be put in order for that. */
export function splitModel(
  log: EventLog,
  { eta, epsilon }: SplitOptions,
  monitor: Monitor = unmonitored,
): { net: PetriNet; ordered: number } {
  const traces = sublogOf(log.variants(), log.activities);
  const graph = new FollowsCounts(traces);
  const concurrent = graph.concurrentPairs(epsilon);
  const found = concurrent.size;
  for (let tries = 1; ; tries++) {
    monitor.checkpoint();
    if (tries > MOST_TRIES) concurrent.clear();
    const arcs = filteredArcs(graph, concurrent, eta);
    const [leaving, entering] = [arcsBy(arcs, 'from', graph.size), arcsBy(arcs, 'to', graph.size)];
    const pairOf = (a: number, b: number) => graph.pair(arcs[a].to, arcs[b].to);
    const splits = leaving.map((own) => gatewayOf(own, (a, b) => concurrent.get(pairOf(a, b)) ?? 0));
    const forks = [...splits.keys()].filter((node) => hasParallel(splits[node]));
    const joined = forks.length === 0 ? { together: () => 0 } : arrivals(arcs, splits, graph.start, monitor);
    if ('together' in joined) {
      const joins = entering.map((own) => gatewayOf(own, joined.together));
      const net = netOf(graph, traces.names, arcs, splits, joins);
      if (forks.length === 0 || checkSoundness(net, { maxStates: MOST_STATES, monitor }).status === 'holds')
        return { net, ordered: found - concurrent.size };
    }
    const suspects = new Set('suspects' in joined && joined.suspects.length > 0 ? joined.suspects : forks);
    const pairs = [...suspects].flatMap((node) => leaving[node].flatMap((a) => leaving[node].map((b) => pairOf(a, b))));
    const weakestFirst = [...new Set(pairs)]
      .filter((pair) => concurrent.has(pair))
      .sort((a, b) => (concurrent.get(a) ?? 0) - (concurrent.get(b) ?? 0));
    for (const pair of weakestFirst.slice(0, tries <= PATIENT_TRIES ? 1 : Math.ceil(weakestFirst.length / 2)))
      concurrent.delete(pair);
  }
}

function arcsBy(arcs: readonly Arc[], end: 'from' | 'to', size: number): number[][] {
  const byNode = Array.from({ length: size }, (): number[] => []);
  for (const [index, arc] of arcs.entries()) byNode[arc[end]].push(index);
  return byNode;
}

function gatewayOf(arcs: readonly number[], together: (a: number, b: number) => number): Gateway | undefined {
  return arcs.length > 0 ? gatewayOver(arcs, together) : undefined;
}

function hasParallel(gateway: Gateway | undefined): boolean {
  return typeof gateway === 'object' && (gateway.kind === 'and' || gateway.branches.some(hasParallel));
}

/** A place for each arc and silent transitions for the gateways, of which the reduction leaves few. */
function netOf(
  { start, end, selfLoops }: FollowsCounts,
  names: readonly string[],
  arcs: readonly Arc[],
  splits: readonly (Gateway | undefined)[],
  joins: readonly (Gateway | undefined)[],
): PetriNet {
  const net = new NetBuilder();
  const [source, sink] = [net.addPlace('source'), net.addPlace('sink')];
  const arcPlaces = arcs.map(() => net.addPlace());
  const wire = (gateway: Gateway | undefined, place: string, isSplit: boolean): void => {
    const step = (far: string[]) => (isSplit ? net.connect([place], null, far) : net.connect(far, null, [place]));
    if (typeof gateway === 'number') step([arcPlaces[gateway]]);
    else if (gateway?.kind === 'xor') for (const branch of gateway.branches) wire(branch, place, isSplit);
    else if (gateway) {
      const places = gateway.branches.map(() => net.addPlace());
      step(places);
      for (const [at, branch] of gateway.branches.entries()) wire(branch, places[at], isSplit);
    }
  };
  wire(splits[start], source, true);
  wire(joins[end], sink, false);
  for (const [activity, name] of names.entries()) {
    const [before, after] = [net.addPlace(), net.addPlace()];
    net.connect([before], name, [after]);
    if (selfLoops.has(activity)) net.connect([after], null, [before]);
    wire(joins[activity], before, false);
    wire(splits[activity], after, true);
  }
  return reduceNet(net.markInitial(source).markFinal(sink).build());
}
