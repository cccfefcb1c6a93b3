// Workflow nets, as in van der Aalst, "Verification of workflow nets" (1997).
import { reachableFrom, reversed } from './digraph.js';
import { PetriNet, type Place } from './petri-net.js';
import { type NetNode, netDigraph, placeLinks } from './structure.js';

/** The places that no arc leads to. */
export function sourcePlaces(net: PetriNet): Place[] {
  return net.places.filter(({ index }) => placeLinks(net).producers[index].length === 0);
}

/** The places that no arc leaves. */
export function sinkPlaces(net: PetriNet): Place[] {
  return net.places.filter(({ index }) => placeLinks(net).consumers[index].length === 0);
}

/** The nodes that lie on no path from one place to another. A workflow net has none between its source and sink. */
export function nodesOffPath(net: PetriNet, from: Place, to: Place): NetNode[] {
  const { nodes, successors } = netDigraph(net);
  const [after, before] = [reachableFrom(successors, [from.index]), reachableFrom(reversed(successors), [to.index])];
  return nodes.filter((_, node) => !after.has(node) || !before.has(node));
}

/** Gives a net with one source and one sink the markings that it lacks: a token there. Any other net stays as it is. */
export function withWorkflowMarkings(net: PetriNet): PetriNet {
  const [sources, sinks] = [sourcePlaces(net), sinkPlaces(net)];
  const [starts, ends] = [net.initial.some(Boolean), net.final?.some(Boolean)];
  if (sources.length !== 1 || sinks.length !== 1 || (starts && ends)) return net;
  return new PetriNet({
    ...net.toJSON(),
    ...(!starts && { initial: { [sources[0].id]: 1 } }),
    ...(!ends && { final: { [sinks[0].id]: 1 } }),
  });
}
