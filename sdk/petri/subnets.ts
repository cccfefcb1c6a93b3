import { strongComponents, weakComponents } from './digraph.js';
import { NetBuilder } from './net-builder.js';
import { PetriNet, type Place } from './petri-net.js';
import { isTransition, type NetNode, netDigraph, postset, preset } from './structure.js';

/** These nodes with the arcs among them, and with their share of both markings. */
export function subnet(net: PetriNet, nodes: Iterable<NetNode>): PetriNet {
  const kept = [...new Set(nodes)].sort((a, b) => a.index - b.index);
  const places = kept.filter((node): node is Place => !isTransition(node));
  const transitions = kept.filter(isTransition);
  const ids = new Map(places.map(({ index, id }) => [index, id]));
  const arcs = transitions.flatMap(({ id, inputs, outputs }) => [
    ...inputs.flatMap(({ place, weight }) => (ids.has(place) ? { from: net.places[place].id, to: id, weight } : [])),
    ...outputs.flatMap(({ place, weight }) => (ids.has(place) ? { from: id, to: net.places[place].id, weight } : [])),
  ]);
  const share = (marking: readonly number[]) => Object.fromEntries(places.map(({ id, index }) => [id, marking[index]]));
  return new PetriNet({ places, transitions, arcs, initial: share(net.initial), final: net.final && share(net.final) });
}

/** One place with the transitions around it. */
export function projectOnPlace(net: PetriNet, place: Place): PetriNet {
  return subnet(net, [place, ...preset(net, place), ...postset(net, place)]);
}

/** All the nets as one. Nodes with the same id become one node, so the fragments of a net give it back. */
export function mergeNets(nets: Iterable<PetriNet>): PetriNet {
  const builder = new NetBuilder();
  for (const net of nets) builder.include(net);
  return builder.build();
}

/** The net without the parts that no arcs join to a place of the initial or the final marking. */
export function withoutUnconnected(net: PetriNet): PetriNet {
  const { nodes, successors } = netDigraph(net);
  const isMarked = (node: number) => Boolean(net.initial[node] || net.final?.[node]);
  const parts = weakComponents(successors);
  const anyMarked = parts.some((part) => part.some(isMarked));
  const loose = parts.filter((part) => (anyMarked ? !part.some(isMarked) : part.length === 1));
  return new NetBuilder(net).remove(loose.flat().map((node) => nodes[node].id)).build();
}

/** The largest parts in which every node leads to every other. A node on no cycle is in none. */
export function stronglyConnectedSubnets(net: PetriNet): PetriNet[] {
  const { nodes, successors } = netDigraph(net);
  const parts = strongComponents(successors).filter(({ length }) => length > 1);
  return parts.reverse().map((part) =>
    subnet(
      net,
      part.map((node) => nodes[node]),
    ),
  );
}

/**
 * The maximal decomposition of van der Aalst, "Decomposing Petri nets for process mining" (2013): the smallest
 * fragments that share only visible transitions with a label of their own. A trace fits the net if it fits them all.
 */
export function decompose(net: PetriNet): PetriNet[] {
  const { nodes, successors } = netDigraph(net);
  const links = successors.map((next) => [...next]);
  const firstWith = new Map<string, number>();
  const inner = new Set(net.places.keys());
  for (const { index, label } of net.transitions) {
    const node = net.places.length + index;
    const twin = label === null ? node : firstWith.get(label);
    if (twin !== undefined) links[node].push(twin);
    if (twin !== undefined) inner.add(node).add(twin);
    else if (label !== null) firstWith.set(label, node);
    if (preset(net, nodes[node]).length + postset(net, nodes[node]).length === 0) inner.add(node);
  }
  const withBorder = (node: NetNode) =>
    isTransition(node) ? [node] : [node, ...preset(net, node), ...postset(net, node)];
  return weakComponents(links, inner).map((part) =>
    subnet(
      net,
      part.flatMap((node) => withBorder(nodes[node])),
    ),
  );
}
