import { SluiceError } from '../plugin/errors.js';
import { didYouMean } from '../plugin/suggest.js';
import type { Adjacency } from './digraph.js';
import type { Flow, PetriNet, Place, Transition } from './petri-net.js';

/** A place or a transition. */
export type NetNode = Place | Transition;

/** For each place, the transitions that put tokens on it and those that take tokens from it. */
export interface PlaceLinks {
  readonly producers: readonly (readonly Transition[])[];
  readonly consumers: readonly (readonly Transition[])[];
}

const knownLinks = new WeakMap<PetriNet, PlaceLinks>();

/** The transitions around every place, by the place's index. Computed once per net. */
export function placeLinks(net: PetriNet): PlaceLinks {
  const known = knownLinks.get(net);
  if (known) return known;
  const [producers, consumers] = [net.places.map((): Transition[] => []), net.places.map((): Transition[] => [])];
  for (const transition of net.transitions) {
    for (const { place } of transition.outputs) producers[place].push(transition);
    for (const { place } of transition.inputs) consumers[place].push(transition);
  }
  knownLinks.set(net, { producers, consumers });
  return { producers, consumers };
}

/** Tells a transition from a place. */
export function isTransition(node: NetNode): node is Transition {
  return 'inputs' in node;
}

/** The nodes with an arc to this one. */
export function preset(net: PetriNet, node: NetNode): readonly NetNode[] {
  return isTransition(node) ? node.inputs.map(({ place }) => net.places[place]) : placeLinks(net).producers[node.index];
}

/** The nodes with an arc from this one. */
export function postset(net: PetriNet, node: NetNode): readonly NetNode[] {
  return isTransition(node)
    ? node.outputs.map(({ place }) => net.places[place])
    : placeLinks(net).consumers[node.index];
}

/** The net as a directed graph whose nodes are its places, then its transitions. */
export function netDigraph(net: PetriNet): { nodes: NetNode[]; successors: Adjacency } {
  const successors = [
    ...placeLinks(net).consumers.map((consumers) => consumers.map(({ index }) => net.places.length + index)),
    ...net.transitions.map(({ outputs }) => outputs.map(({ place }) => place)),
  ];
  return { nodes: [...net.places, ...net.transitions], successors };
}

/** What a firing changes: the places whose tokens differ afterwards, with a negative weight for a loss. */
export function effectOf({ inputs, outputs }: Transition): Flow[] {
  const change = new Map(outputs.map(({ place, weight }) => [place, weight]));
  for (const { place, weight } of inputs) change.set(place, (change.get(place) ?? 0) - weight);
  const effect: Flow[] = [];
  change.forEach((weight, place) => {
    if (weight !== 0) effect.push({ place, weight });
  });
  return effect;
}

/** The transition with this id, or else the only one with this label. */
export function findTransition(net: PetriNet, name: string): Transition {
  return findNode(net.transitions, name, ({ label }) => label, 'transition');
}

/** The place with this id, or else the only one with this name. */
export function findPlace(net: PetriNet, name: string): Place {
  return findNode(net.places, name, (place) => place.name, 'place');
}

function findNode<Node extends NetNode>(
  nodes: readonly Node[],
  name: string,
  nameOf: (node: Node) => string | null,
  kind: string,
): Node {
  const byId = nodes.filter(({ id }) => id === name);
  const found = byId.length > 0 ? byId : nodes.filter((node) => nameOf(node) === name);
  if (found.length === 1) return found[0];
  if (found.length > 1) {
    throw new SluiceError(`Several ${kind}s are called "${name}". Use an id: ${found.map(({ id }) => id).join(', ')}.`);
  }
  const names = nodes.flatMap((node) => [node.id, nameOf(node) ?? node.id]);
  throw new SluiceError(`The net has no ${kind} "${name}".${didYouMean(name, names)}`);
}
