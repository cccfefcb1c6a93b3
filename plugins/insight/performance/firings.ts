// Which firing of an aligned trace takes which token, from which earlier firing.
import type { Move, PetriNet } from 'sluice-pm/sdk';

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

  constructor(
    private readonly net: PetriNet,
    private readonly movesOf: (trace: number) => readonly Move[],
  ) {}

  /** They are valid until the next call. */
  of(trace: number): Firings {
    return this.held.get(trace) ?? this.hold(trace, listFirings(this.net, this.movesOf(trace)));
  }

  private hold(trace: number, lists: readonly number[][]): Firings {
    const length = lists.reduce((sum, list) => sum + list.length, 0);
    if (this.used + length > this.slab.length) {
      this.held.clear();
      this.used = 0;
      if (length > this.slab.length) this.slab = new Int32Array(length);
    }
    const [transitions, kinds, events, firstTokens, places, makers] = lists.map((list) => {
      this.slab.set(list, this.used);
      this.used += list.length;
      return this.slab.subarray(this.used - list.length, this.used);
    });
    const firings = { transitions, kinds, events, firstTokens, places, makers };
    this.held.set(trace, firings);
    return firings;
  }
}

function listFirings(net: PetriNet, moves: readonly Move[]): number[][] {
  const made: (number[] | undefined)[] = [];
  const initial = [...net.initial];
  const [transitions, kinds, events, firstTokens, places, makers]: number[][] = [[], [], [], [0], [], []];
  let position = 0;
  for (const { kind, transition } of moves) {
    const event = kind === 'sync' || kind === 'log' ? position++ : -1;
    if (!transition) continue;
    for (const { place, weight } of transition.inputs) {
      for (let i = 0; i < weight; i++) {
        places.push(place);
        makers.push(initial[place]-- > 0 ? -1 : (made[place]?.shift() ?? -1));
      }
    }
    for (const { place, weight } of transition.outputs) {
      for (let i = 0; i < weight; i++) if (!made[place]?.push(events.length)) made[place] = [events.length];
    }
    transitions.push(transition.index);
    kinds.push(KINDS.indexOf(kind));
    events.push(event);
    firstTokens.push(places.length);
  }
  return [transitions, kinds, events, firstTokens, places, makers];
}
