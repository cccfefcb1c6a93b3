// Which firing of an aligned trace takes which token, from which earlier firing.
import { type Alignment, LOG_STEP } from 'sluice-pm/plugins/alignments';
import type { Move, PetriNet, Transition } from 'sluice-pm/sdk';

export const KINDS = ['sync', 'model', 'silent', 'log'] as const satisfies readonly Move['kind'][];
export const [SYNC, MODEL, SILENT] = KINDS.keys();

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
  /** By transition, the kind of its firings without an event. */
  private readonly kindAlone: Int32Array;
  private readonly waiting: TokenQueues;

  constructor(
    net: PetriNet,
    private readonly stepsOf: (trace: number) => Alignment['steps'],
  ) {
    const tokens = (arcs: Transition['inputs']) =>
      Int32Array.from(arcs.flatMap(({ place, weight }) => new Array<number>(weight).fill(place)));
    this.takes = net.transitions.map(({ inputs }) => tokens(inputs));
    this.makes = net.transitions.map(({ outputs }) => tokens(outputs));
    this.kindAlone = Int32Array.from(net.transitions, ({ label }) => (label === null ? SILENT : MODEL));
    this.waiting = new TokenQueues(net.initial);
  }

  /** They are valid until the next call. */
  of(trace: number): Firings {
    const known = this.held.get(trace);
    if (known) return known;
    const firings = this.list(this.stepsOf(trace));
    this.held.set(trace, firings);
    return firings;
  }

  private list(steps: Alignment['steps']): Firings {
    const { takes, makes, kindAlone, waiting } = this;
    const firings = this.roomFor(steps);
    const { transitions, kinds, events, firstTokens, places, makers } = firings;
    waiting.reset();
    firstTokens[0] = 0;
    for (let move = 0, at = 0, token = 0, position = 0; move < steps.length; move++) {
      const event = steps[move] & 1 ? position++ : -1;
      if (steps[move] === LOG_STEP) continue;
      const transition = steps[move] >> 1;
      const taken = takes[transition];
      const made = makes[transition];
      for (let each = 0; each < taken.length; each++, token++) {
        places[token] = taken[each];
        makers[token] = waiting.take(taken[each]);
      }
      for (let each = 0; each < made.length; each++) waiting.put(made[each], at);
      transitions[at] = transition;
      kinds[at] = event < 0 ? kindAlone[transition] : SYNC;
      events[at] = event;
      firstTokens[++at] = token;
    }
    return firings;
  }

  private roomFor(steps: Alignment['steps']): Firings {
    let count = 0;
    let tokens = 0;
    for (let move = 0; move < steps.length; move++) {
      if (steps[move] === LOG_STEP) continue;
      count++;
      tokens += this.takes[steps[move] >> 1].length;
    }
    const length = 4 * count + 1 + 2 * tokens;
    if (this.used + length > this.slab.length) {
      this.held.clear();
      this.used = 0;
      if (length > this.slab.length) this.slab = new Int32Array(length);
    }
    return {
      transitions: this.cut(count),
      kinds: this.cut(count),
      events: this.cut(count),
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
