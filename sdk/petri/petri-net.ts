import { SluiceError } from '../plugin/errors.js';
import { type Codec, Portable } from '../plugin/object-type.js';
import type { Stochastic } from './stochastic.js';

/** The number of tokens on each place, by the place's index. */
export type Marking = readonly number[];

/** A place of a net. */
export interface Place {
  readonly index: number;
  readonly id: string;
  readonly name: string;
}

/** An arc, as its transition sees it. */
export interface Flow {
  /** The place's index. */
  readonly place: number;
  readonly weight: number;
}

/** A transition of a net. Several may share a label. */
export interface Transition {
  readonly index: number;
  readonly id: string;
  /** Its activity, or `null` if it is silent. */
  readonly label: string | null;
  readonly inputs: readonly Flow[];
  readonly outputs: readonly Flow[];
  readonly stochastic?: Stochastic;
}

/** A net as plain data, with places and transitions by id. It is also the net's JSON. */
export interface NetData {
  readonly name?: string;
  readonly places: readonly { readonly id: string; readonly name?: string }[];
  readonly transitions: readonly {
    readonly id: string;
    readonly label: string | null;
    readonly stochastic?: Stochastic;
  }[];
  /** The default weight is 1. Two arcs with the same ends add up. */
  readonly arcs: readonly { readonly from: string; readonly to: string; readonly weight?: number }[];
  readonly initial?: Readonly<Record<string, number>>;
  readonly final?: Readonly<Record<string, number>> | null;
}

/** A labelled place/transition net with an initial marking and, mostly, a final one. Immutable. */
export class PetriNet extends Portable {
  static readonly typeId: string = 'PetriNet';
  static readonly codec: Codec<PetriNet, NetData> = {
    version: 1,
    encode: (net) => net.toJSON(),
    decode: (data) => new PetriNet(data),
  };

  readonly name: string;
  readonly places: readonly Place[];
  readonly transitions: readonly Transition[];
  readonly initial: Marking;
  /** `null` for a net that has no end. */
  readonly final: Marking | null;
  readonly #placeIndex: ReadonlyMap<string, number>;

  constructor({ name = '', places, transitions, arcs, initial = {}, final }: NetData) {
    super();
    checkUnique([...places, ...transitions]);
    this.name = name;
    this.places = places.map(({ id, name = id }, index) => ({ index, id, name }));
    this.#placeIndex = new Map(this.places.map(({ id, index }) => [id, index]));
    this.transitions = connect(transitions, arcs, this.#placeIndex);
    this.initial = this.marking(initial);
    this.final = final ? this.marking(final) : null;
  }

  /** The marking with these tokens, given by place id. */
  marking(tokens: Readonly<Record<string, number>>): Marking {
    const marking = this.places.map(() => 0);
    for (const [id, count] of Object.entries(tokens)) {
      const index = this.#placeIndex.get(id);
      if (index === undefined) throw new SluiceError(`A marking names "${id}", which is not a place of the net.`);
      if (!Number.isSafeInteger(count) || count < 0)
        throw new SluiceError(`Place "${id}" cannot hold ${count} tokens.`);
      marking[index] = count;
    }
    return marking;
  }

  /** A marking's tokens by place id, without the empty places. */
  tokens(marking: Marking): Record<string, number> {
    const marked = this.places.filter(({ index }) => marking[index] > 0);
    return Object.fromEntries(marked.map(({ id, index }) => [id, marking[index]]));
  }

  isEnabled(transition: Transition, marking: Marking): boolean {
    return transition.inputs.every(({ place, weight }) => marking[place] >= weight);
  }

  enabled(marking: Marking): Transition[] {
    return this.transitions.filter((transition) => this.isEnabled(transition, marking));
  }

  /** The marking after an enabled transition has fired. */
  fire(transition: Transition, marking: Marking): Marking {
    if (!this.isEnabled(transition, marking)) throw new SluiceError(`Transition "${transition.id}" is not enabled.`);
    const next = [...marking];
    for (const { place, weight } of transition.inputs) next[place] -= weight;
    for (const { place, weight } of transition.outputs) next[place] += weight;
    return next;
  }

  /** Every arc by the ids of its ends, transition by transition. */
  arcs(): { from: string; to: string; weight: number }[] {
    return this.transitions.flatMap(({ id, inputs, outputs }) => [
      ...inputs.map(({ place, weight }) => ({ from: this.places[place].id, to: id, weight })),
      ...outputs.map(({ place, weight }) => ({ from: id, to: this.places[place].id, weight })),
    ]);
  }

  /** What a form offers for a parameter. */
  suggestions(kind: string): readonly string[] {
    return /^places?$/.test(kind) ? this.places.map(({ id }) => id) : [];
  }

  toJSON(): Required<NetData> {
    return {
      name: this.name,
      places: this.places.map(({ id, name }) => ({ id, name })),
      transitions: this.transitions.map(({ id, label, stochastic }) => ({
        id,
        label,
        ...(stochastic && { stochastic }),
      })),
      arcs: this.arcs(),
      initial: this.tokens(this.initial),
      final: this.final && this.tokens(this.final),
    };
  }
}

function checkUnique(nodes: readonly { readonly id: string }[]): void {
  const seen = new Set<string>();
  for (const { id } of nodes) {
    if (seen.has(id)) throw new SluiceError(`Two nodes of the net have the id "${id}".`);
    seen.add(id);
  }
}

function connect(
  transitions: NetData['transitions'],
  arcs: NetData['arcs'],
  placeIndex: ReadonlyMap<string, number>,
): Transition[] {
  const inputs = new Map(transitions.map(({ id }) => [id, new Map<number, number>()]));
  const outputs = new Map(transitions.map(({ id }) => [id, new Map<number, number>()]));
  for (const { from, to, weight = 1 } of arcs) {
    const [place, weights] = placeIndex.has(from)
      ? [placeIndex.get(from), inputs.get(to)]
      : [placeIndex.get(to), outputs.get(from)];
    const arc = `The arc from "${from}" to "${to}"`;
    if (place === undefined || !weights) throw new SluiceError(`${arc} does not join a place and a transition.`);
    if (!Number.isSafeInteger(weight) || weight < 1) throw new SluiceError(`${arc} cannot have the weight ${weight}.`);
    weights.set(place, (weights.get(place) ?? 0) + weight);
  }
  const flows = (weights?: Map<number, number>): Flow[] =>
    [...(weights ?? [])].map(([place, weight]) => ({ place, weight }));
  return transitions.map(({ id, label, stochastic }, index) => ({
    index,
    id,
    label,
    inputs: flows(inputs.get(id)),
    outputs: flows(outputs.get(id)),
    ...(stochastic && { stochastic }),
  }));
}
