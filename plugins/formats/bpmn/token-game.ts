// Some nodes look at every token of their process: an inclusive join, an end event that cancels, and the end of a
// subprocess. Their nets come from playing the process by the rules of BPMN 2.0.2, section 13.4.3.
import { NetBuilder, type PetriNet, placeLinks, type Transition } from 'sluice-pm/sdk';

export const MOST_STATES = 5000;

/** What a net alone does not say, by the ids of its places and transitions. */
export interface Rules {
  /** Each of these takes a token from those of its inputs that have one, once no other can arrive. */
  readonly joins: ReadonlySet<string>;
  /** Each of these removes all other tokens. */
  readonly cancels: ReadonlySet<string>;
  /** A token that gets here is gone, unless it is the last. */
  readonly sink: string;
}

interface Firing {
  readonly from: number;
  readonly to: number;
  readonly transition: Transition;
  readonly taken: readonly number[];
}

/** A state lists the place of each token, in ascending order. */
type State = readonly number[];

const placesOf = (flows: Transition['inputs']) => flows.map(({ place }) => place);

/** The states of a process and the firings between them. */
export class TokenGame {
  private readonly states: State[] = [];
  private readonly firings: Firing[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly upstream = new Map<number, Set<number>>();
  private readonly sink: number;

  constructor(
    private readonly net: PetriNet,
    private readonly rules: Rules,
  ) {
    this.sink = net.places.findIndex(({ id }) => id === rules.sink);
    this.numberOf(net.initial.flatMap((tokens, place) => (tokens > 0 ? place : [])));
    for (let from = 0; from < this.states.length && this.isComplete; from++) this.expand(from);
  }

  get isComplete(): boolean {
    // Tokens that outnumber the places pile up without end.
    return this.states.length <= MOST_STATES && (this.states.at(-1)?.length ?? 0) <= 2 * this.net.places.length;
  }

  /** The net with a transition for each set of inputs that a join takes, if that is known never to fire too soon. */
  withPlainJoins(): PetriNet | undefined {
    if (!this.isComplete) return undefined;
    const builder = new NetBuilder(this.net).remove(this.rules.joins);
    const ids = (places: readonly number[]) => places.map((place) => this.net.places[place].id);
    for (const join of this.net.transitions.filter(({ id }) => this.rules.joins.has(id))) {
      const fired = this.firings.filter(({ transition }) => transition === join);
      const takenAt = new Map(fired.map(({ from, taken }) => [from, String(taken)]));
      for (const [name, taken] of new Map(fired.map(({ taken }) => [String(taken), taken]))) {
        const isEarly = (state: State, at: number) =>
          takenAt.get(at) !== name && taken.every((place) => state.includes(place));
        if (this.states.some(isEarly)) return undefined;
        builder.connect(ids(taken), null, ids(placesOf(join.outputs)), builder.freshId(`${join.id}_`));
      }
    }
    return builder.build();
  }

  /** A net with a place for each state. The places in `kept` stand for the state with only their token. */
  asStateMachine(kept: readonly string[], newId: (prefix: string) => string): PetriNet {
    const builder = new NetBuilder();
    for (const id of kept) builder.addPlace(id);
    const places = this.states.map((state) => {
      const { id } = this.net.places[state[0]];
      return state.length === 1 && kept.includes(id) ? id : builder.addPlace(newId('p'));
    });
    for (const { from, to, transition } of this.firings)
      builder.connect([places[from]], transition.label, [places[to]], newId('t'));
    return builder.markInitial(places[0]).markFinal(this.rules.sink).build();
  }

  private expand(from: number): void {
    const state = this.states[from];
    const { consumers } = placeLinks(this.net);
    for (const transition of new Set(state.flatMap((place) => consumers[place]))) {
      const inputs = placesOf(transition.inputs);
      const taken = inputs.filter((place) => state.includes(place));
      if (taken.length < inputs.length && !this.mayJoin(transition, taken, state)) continue;
      const rest = this.rules.cancels.has(transition.id)
        ? []
        : state.filter((place, at) => !taken.includes(place) || state[at - 1] === place);
      const next = [...rest, ...placesOf(transition.outputs)].map((place) => this.settled(place));
      this.firings.push({ from, to: this.numberOf(next), transition, taken });
    }
  }

  /** A join waits for each token that can reach one of its empty inputs, and none of its marked ones. */
  private mayJoin(join: Transition, taken: readonly number[], state: State): boolean {
    if (!this.rules.joins.has(join.id)) return false;
    const reaches = (token: number, inputs: readonly number[]) =>
      inputs.some((input) => this.placesBefore(input, join).has(token));
    return state.every((token) => reaches(token, taken) || !reaches(token, placesOf(join.inputs)));
  }

  private placesBefore(input: number, join: Transition): Set<number> {
    const known = this.upstream.get(input);
    if (known) return known;
    const found = new Set([input]);
    for (const place of found)
      for (const transition of placeLinks(this.net).producers[place])
        if (transition !== join) for (const earlier of transition.inputs) found.add(earlier.place);
    this.upstream.set(input, found);
    return found;
  }

  /** Moves a token over the silent steps that leave no choice, whose interleavings would only multiply the states. */
  private settled(start: number): number {
    let place = start;
    for (let left = this.net.places.length; left > 0; left--) {
      const [step, other] = placeLinks(this.net).consumers[place];
      if (!step || other || step.label !== null || this.rules.cancels.has(step.id)) break;
      if (step.inputs.length !== 1 || step.outputs.length !== 1) break;
      place = step.outputs[0].place;
    }
    return place;
  }

  private numberOf(tokens: State): number {
    const live = tokens.filter((place) => place !== this.sink).sort((a, b) => a - b);
    const state = live.length > 0 ? live : [this.sink];
    const number = this.numbers.get(String(state)) ?? this.states.push(state) - 1;
    this.numbers.set(String(state), number);
    return number;
  }
}
