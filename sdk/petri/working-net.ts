import { PetriNet, type Place, type Transition } from './petri-net.js';

/** A place of a net that is being rewritten. */
export interface WorkingPlace {
  readonly place: Place;
  readonly initial: number;
  readonly final: number;
  readonly producers: Map<WorkingTransition, number>;
  readonly consumers: Map<WorkingTransition, number>;
}

/** The original transitions that one firing stands for, in order; nested, so that joining two costs nothing. */
export type Firings = Transition | readonly [Firings, Firings];

/** A transition of a net that is being rewritten. */
export interface WorkingTransition {
  readonly transition: Transition;
  readonly inputs: Map<WorkingPlace, number>;
  readonly outputs: Map<WorkingPlace, number>;
  firings: Firings;
}

/** A net that rules rewrite in place. It remembers the nodes whose surroundings have changed. */
export class WorkingNet {
  readonly places: Set<WorkingPlace>;
  readonly transitions = new Set<WorkingTransition>();
  /** The nodes still to look at. A set visits what is added while it is walked. */
  readonly touched = new Set<WorkingPlace | WorkingTransition>();

  constructor(private readonly original: PetriNet) {
    const places = original.places.map((place): WorkingPlace => {
      const [initial, final] = [original.initial[place.index], original.final?.[place.index] ?? 0];
      return { place, initial, final, producers: new Map(), consumers: new Map() };
    });
    this.places = new Set(places);
    for (const place of places) this.touched.add(place);
    for (const transition of original.transitions) {
      const node: WorkingTransition = { transition, inputs: new Map(), outputs: new Map(), firings: transition };
      this.transitions.add(node);
      for (const { place, weight } of transition.inputs) this.addInput(node, places[place], weight);
      for (const { place, weight } of transition.outputs) this.addOutput(node, places[place], weight);
    }
  }

  addInput(transition: WorkingTransition, place: WorkingPlace, weight: number): void {
    const total = (transition.inputs.get(place) ?? 0) + weight;
    transition.inputs.set(place, total);
    place.consumers.set(transition, total);
    this.touched.add(place).add(transition);
  }

  addOutput(transition: WorkingTransition, place: WorkingPlace, weight: number): void {
    const total = (transition.outputs.get(place) ?? 0) + weight;
    transition.outputs.set(place, total);
    place.producers.set(transition, total);
    this.touched.add(place).add(transition);
  }

  removePlace(place: WorkingPlace): void {
    for (const transition of [...place.producers.keys(), ...place.consumers.keys()]) {
      transition.inputs.delete(place);
      transition.outputs.delete(place);
      this.touched.add(transition);
    }
    this.places.delete(place);
    this.touched.delete(place);
  }

  removeTransition(transition: WorkingTransition): void {
    for (const place of [...transition.inputs.keys(), ...transition.outputs.keys()]) {
      place.producers.delete(transition);
      place.consumers.delete(transition);
      this.touched.add(place);
    }
    this.transitions.delete(transition);
    this.touched.delete(transition);
  }

  toNet(): PetriNet {
    const [places, transitions] = [[...this.places], [...this.transitions]];
    return new PetriNet({
      name: this.original.name,
      places: places.map(({ place }) => place),
      transitions: transitions.map(({ transition: { id, label } }) => ({ id, label })),
      arcs: transitions.flatMap(({ transition: { id }, inputs, outputs }) => [
        ...[...inputs].map(([{ place }, weight]) => ({ from: place.id, to: id, weight })),
        ...[...outputs].map(([{ place }, weight]) => ({ from: id, to: place.id, weight })),
      ]),
      initial: Object.fromEntries(places.map(({ place, initial }) => [place.id, initial])),
      final: this.original.final && Object.fromEntries(places.map(({ place, final }) => [place.id, final])),
    });
  }
}

/** Whether two nodes have the same arcs on one side. */
export function sameArcs<Node>(left: ReadonlyMap<Node, number>, right: ReadonlyMap<Node, number>): boolean {
  if (left.size !== right.size) return false;
  for (const [node, weight] of left) if (right.get(node) !== weight) return false;
  return true;
}

/** The node at the other end, if there is just one arc and its weight is 1. */
export function sole<Node>(arcs: ReadonlyMap<Node, number>): Node | undefined {
  if (arcs.size !== 1) return undefined;
  const [[node, weight]] = arcs;
  return weight === 1 ? node : undefined;
}

/** The first node at the other end of some arcs. */
export function first<Node>(arcs: ReadonlyMap<Node, number>): Node | undefined {
  return arcs.keys().next().value;
}
