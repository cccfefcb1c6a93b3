// Which firing of an aligned trace takes which token, from which earlier firing.
import type { Move, PetriNet, Transition } from 'sluice-pm/sdk';

export const KINDS = ['sync', 'model', 'silent', 'log'] as const satisfies readonly Move['kind'][];

/** The firings of one trace. They are flat arrays, because those of many traces are held at once. */
export interface Firings {
  readonly transitions: Int32Array;
  readonly kinds: Int32Array;
  /** The position of each one's event in the case; -1 if it has none. */
  readonly events: Int32Array;
  /** Firing `f` takes the tokens from `firstTokens[f]` up to `firstTokens[f + 1]`. */
  readonly firstTokens: Int32Array;
  readonly places: Int32Array;
  /** For each token, the firing that made it; -1 stands for the initial marking. */
  readonly makers: Int32Array;
}

const SLAB_LENGTH = 1 << 22;

/** Holds the firings of recent traces in one array, and starts it afresh when it is full. */
export class FiringsCache {
  private readonly held = new Map<number, Firings>();
  private slab = new Int32Array(SLAB_LENGTH);
  private used = 0;
  /** By transition, the place of each token that it takes, and of each that it makes. */
  private readonly takes: Int32Array[];
  private readonly makes: Int32Array[];
  private readonly waiting: TokenQueues;

  constructor(
    net: PetriNet,
    private readonly movesOf: (trace: number) => readonly Move[],
  ) {
    const tokens = (arcs: Transition['inputs']) =>
      Int32Array.from(arcs.flatMap(({ place, weight }) => new Array<number>(weight).fill(place)));
    this.takes = net.transitions.map(({ inputs }) => tokens(inputs));
    this.makes = net.transitions.map(({ outputs }) => tokens(outputs));
    this.waiting = new TokenQueues(net.initial);
  }

  /** They are valid until the next call. */
  of(trace: number): Firings {
    const firings = this.held.get(trace) ?? this.list(this.movesOf(trace));
    this.held.set(trace, firings);
    return firings;
  }

  private list(moves: readonly Move[]): Firings {
    const { takes, makes, waiting } = this;
    const firings = this.roomFor(moves);
    const { transitions, kinds, events, firstTokens, places, makers } = firings;
    waiting.reset();
    firstTokens[0] = 0;
    for (let move = 0, at = 0, token = 0, position = 0; move < moves.length; move++) {
      const { kind, transition } = moves[move];
      const event = kind === 'sync' || kind === 'log' ? position++ : -1;
      if (!transition) continue;
      const taken = takes[transition.index];
      const made = makes[transition.index];
      for (let each = 0; each < taken.length; each++, token++) {
        places[token] = taken[each];
        makers[token] = waiting.take(taken[each]);
      }
      for (let each = 0; each < made.length; each++) waiting.put(made[each], at);
      transitions[at] = transition.index;
      kinds[at] = KINDS.indexOf(kind);
      events[at] = event;
      firstTokens[++at] = token;
    }
    return firings;
  }

  private roomFor(moves: readonly Move[]): Firings {
    let [count, tokens] = [0, 0];
    for (const { transition } of moves) {
      count += transition ? 1 : 0;
      tokens += transition ? this.takes[transition.index].length : 0;
    }
    const length = 4 * count + 1 + 2 * tokens;
    if (this.used + length > this.slab.length) {
      this.held.clear();
      this.used = 0;
      if (length > this.slab.length) this.slab = new Int32Array(length);
    }
    const [transitions, kinds, events] = [this.cut(count), this.cut(count), this.cut(count)];
    return {
      transitions,
      kinds,
      events,
      firstTokens: this.cut(count + 1),
      places: this.cut(tokens),
      makers: this.cut(tokens),
    };
  }

  private cut(length: number): Int32Array {
    this.used += length;
    return this.slab.subarray(this.used - length, this.used);
  }
}

/** The tokens in each place, in order of arrival, as lists that are linked through two arrays. */
class TokenQueues {
  private readonly initialLeft: Float64Array;
  private readonly first: Int32Array;
  private readonly last: Int32Array;
  private readonly makers: number[] = [];
  private readonly next: number[] = [];
  private count = 0;

  constructor(private readonly initial: ArrayLike<number>) {
    this.initialLeft = new Float64Array(initial.length);
    this.first = new Int32Array(initial.length);
    this.last = new Int32Array(initial.length);
  }

  reset(): void {
    this.initialLeft.set(this.initial);
    this.first.fill(-1);
    this.count = 0;
  }

  put(place: number, maker: number): void {
    const token = this.count++;
    this.makers[token] = maker;
    this.next[token] = -1;
    if (this.first[place] < 0) this.first[place] = token;
    else this.next[this.last[place]] = token;
    this.last[place] = token;
  }

  /** Gives the firing that made the token, or -1. */
  take(place: number): number {
    const token = this.first[place];
    if (this.initialLeft[place]-- > 0 || token < 0) return -1;
    this.first[place] = this.next[token];
    return this.makers[token];
  }
}
