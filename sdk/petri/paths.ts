import { strongComponents } from './digraph.js';
import type { PetriNet, Place, Transition } from './petri-net.js';
import { type NetNode, netDigraph, placeLinks } from './structure.js';

/**
 * For each other place that silent transitions lead to from this one, the fewest that do; `backwards`, for each that
 * leads to this one. Tokens play no part.
 */
export function silentPaths(net: PetriNet, origin: Place, { backwards = false } = {}): Map<Place, Transition[]> {
  const paths = new Map<Place, Transition[]>([[origin, []]]);
  for (const [place, path] of paths) {
    for (const transition of placeLinks(net)[backwards ? 'producers' : 'consumers'][place.index]) {
      if (transition.label !== null) continue;
      for (const flow of backwards ? transition.inputs : transition.outputs) {
        const next = net.places[flow.place];
        if (!paths.has(next)) paths.set(next, backwards ? [transition, ...path] : [...path, transition]);
      }
    }
  }
  paths.delete(origin);
  return paths;
}

/**
 * Every cycle that repeats no node, as places and transitions in turn. There can be very many, so they come one
 * by one: Johnson, "Finding all the elementary circuits of a directed graph" (1975).
 */
export function* cycles(net: PetriNet): Generator<NetNode[]> {
  const { nodes, successors } = netDigraph(net);
  const parts = strongComponents(successors);
  for (let part = parts.pop(); part; part = parts.pop()) {
    if (part.length === 1) continue;
    const members = part.toSorted((a, b) => a - b);
    const position = new Map(members.map((node, at) => [node, at]));
    const inner = members.map((node) => successors[node].flatMap((next) => position.get(next) ?? []));
    for (const cycle of cyclesThroughFirst(inner)) yield cycle.map((at) => nodes[members[at]]);
    inner[0] = [];
    for (const rest of strongComponents(inner)) parts.push(rest.map((at) => members[at]));
  }
}

function* cyclesThroughFirst(successors: readonly (readonly number[])[]): Generator<number[]> {
  const blocked = new Set([0]);
  const waiting = successors.map(() => new Set<number>());
  const path = [{ node: 0, edge: 0, closes: false }];
  while (path.length > 0) {
    const top = path[path.length - 1];
    const next = successors[top.node][top.edge++];
    if (next === 0) {
      top.closes = true;
      yield path.map(({ node }) => node);
    } else if (next !== undefined) {
      if (!blocked.has(next)) path.push({ node: next, edge: 0, closes: false });
      blocked.add(next);
    } else {
      path.pop();
      if (!top.closes) for (const after of successors[top.node]) waiting[after].add(top.node);
      else {
        if (path.length > 0) path[path.length - 1].closes = true;
        const freed = [top.node];
        for (const node of freed) {
          if (!blocked.delete(node)) continue;
          for (const other of waiting[node]) freed.push(other);
          waiting[node].clear();
        }
      }
    }
  }
}
