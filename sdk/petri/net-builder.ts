import { SluiceError } from '../plugin/errors.js';
import { type NetData, PetriNet } from './petri-net.js';

type Arc = NetData['arcs'][number];

/** Builds a net, or an edited copy of one. Places and transitions go by id. */
export class NetBuilder {
  name: string;
  private readonly places = new Map<string, NetData['places'][number]>();
  private readonly transitions = new Map<string, NetData['transitions'][number]>();
  private readonly initial = new Map<string, number>();
  private final: Map<string, number> | null = null;
  private arcs: Arc[] = [];
  private readonly lastNumber = new Map<string, number>();

  /** Starts empty, or as a copy of `net`. */
  constructor(net?: PetriNet) {
    this.name = net?.name ?? '';
    if (net) this.include(net);
  }

  /** Adds a place and gives its id, which is made up unless one is given. */
  addPlace(id: string = this.freshId('p'), name?: string): string {
    this.places.set(this.claim(id), { id, name });
    return id;
  }

  /** Adds a transition, silent for the label `null`, and gives its id. */
  addTransition(label: string | null, id: string = this.freshId('t')): string {
    this.transitions.set(this.claim(id), { id, label });
    return id;
  }

  /** Adds a transition with an arc from each input and to each output, and gives its id. */
  connect(inputs: readonly string[], label: string | null, outputs: readonly string[], id?: string): string {
    const transition = this.addTransition(label, id);
    for (const place of inputs) this.addArc(place, transition);
    for (const place of outputs) this.addArc(transition, place);
    return transition;
  }

  addArc(from: string, to: string, weight = 1): this {
    this.arcs.push({ from, to, weight });
    return this;
  }

  removeArc(from: string, to: string): this {
    this.arcs = this.arcs.filter((arc) => arc.from !== from || arc.to !== to);
    return this;
  }

  /** Removes places and transitions, with their arcs and tokens. */
  remove(ids: Iterable<string>): this {
    const removed = new Set(ids);
    for (const id of removed) {
      if (!this.has(id)) throw new SluiceError(`The net has no place or transition "${id}".`);
      for (const map of [this.places, this.transitions, this.initial, this.final]) map?.delete(id);
    }
    this.arcs = this.arcs.filter(({ from, to }) => !removed.has(from) && !removed.has(to));
    return this;
  }

  /** Gives a transition another label; `null` makes it silent. */
  relabel(id: string, label: string | null): this {
    const transition = this.transitions.get(id);
    if (!transition) throw new SluiceError(`The net has no transition "${id}".`);
    this.transitions.set(id, { ...transition, label });
    return this;
  }

  /** Sets a place's tokens in the initial marking. */
  markInitial(place: string, tokens = 1): this {
    this.initial.set(place, tokens);
    return this;
  }

  /** Sets a place's tokens in the final marking. */
  markFinal(place: string, tokens = 1): this {
    this.final ??= new Map();
    this.final.set(place, tokens);
    return this;
  }

  /** Gives the net a final marking even if no place is marked in it: the net then ends when it is empty. */
  requireFinal(): this {
    this.final ??= new Map();
    return this;
  }

  /** Adds all of a net. A node whose id is here already is the same node, and keeps its arcs and tokens. */
  include(net: PetriNet): this {
    const { places, transitions, arcs, initial, final } = net.toJSON();
    const known = new Set(this.arcs.map(({ from, to }) => JSON.stringify([from, to])));
    for (const { id, name } of places) if (!this.places.has(id)) this.addPlace(id, name);
    for (const node of transitions) if (!this.transitions.has(node.id)) this.transitions.set(this.claim(node.id), node);
    for (const arc of arcs) if (!known.has(JSON.stringify([arc.from, arc.to]))) this.arcs.push(arc);
    for (const [id, tokens] of Object.entries(initial)) if (!this.initial.has(id)) this.markInitial(id, tokens);
    if (final) this.requireFinal();
    for (const [id, tokens] of Object.entries(final ?? {})) if (!this.final?.has(id)) this.markFinal(id, tokens);
    return this;
  }

  has(id: string): boolean {
    return this.places.has(id) || this.transitions.has(id);
  }

  /** An id that no node has: the prefix and a number. */
  freshId(prefix: string): string {
    let number = (this.lastNumber.get(prefix) ?? 0) + 1;
    while (this.has(`${prefix}${number}`)) number++;
    this.lastNumber.set(prefix, number);
    return `${prefix}${number}`;
  }

  build(): PetriNet {
    return new PetriNet({
      name: this.name,
      places: [...this.places.values()],
      transitions: [...this.transitions.values()],
      arcs: this.arcs,
      initial: Object.fromEntries(this.initial),
      final: this.final && Object.fromEntries(this.final),
    });
  }

  private claim(id: string): string {
    if (this.has(id)) throw new SluiceError(`Two nodes of the net have the id "${id}".`);
    return id;
  }
}
