// Chooses the few transitions that are worth firing before the next event: a stubborn set, after Valmari, "The state
// explosion problem" (1998). Whatever is independent of them can wait, so no two orders of it are ever compared,
// and an alignment of least cost is still among those that remain.
import { effectOf, MarkingStore, type PlaceLinks, placeLinks, type Transition } from 'sluice-pm/sdk';
import type { Problem } from './problem.js';

/** Stands for the activity once the trace is used up. */
export const END = -1;

/** The markings of a net, met as they are needed and remembered from one trace to the next. */
export class StubbornMoves {
  readonly markings: MarkingStore;
  readonly initial: number;
  readonly final: number;
  private readonly known = new Map<number, number[]>();
  private readonly consumers: PlaceLinks['consumers'];
  /** For each place, the transitions that leave more tokens on it, and fewer. */
  private readonly fillers: Transition[][];
  private readonly drainers: Transition[][];
  /** For each transition, the places that it leaves with fewer tokens. */
  private readonly drained: number[][];
  /** For each transition, the last round in which it joined the set. */
  private readonly joined: Int32Array;
  private round = 0;

  constructor(private readonly problem: Problem) {
    const { net } = problem;
    this.markings = new MarkingStore(net);
    this.initial = this.markings.add(net.initial);
    this.final = this.markings.add(problem.final);
    this.consumers = placeLinks(net).consumers;
    this.fillers = net.places.map(() => []);
    this.drainers = net.places.map(() => []);
    this.drained = net.transitions.map((transition) => {
      const effect = effectOf(transition);
      for (const { place, weight } of effect) (weight > 0 ? this.fillers : this.drainers)[place].push(transition);
      return effect.filter(({ weight }) => weight < 0).map(({ place }) => place);
    });
    this.joined = new Int32Array(net.transitions.length);
  }

  /** A rough count of what is remembered. */
  get size(): number {
    return this.known.size + this.markings.size;
  }

  /** Pairs of a transition and the marking after it, for a marking and the next event's activity. */
  from(state: number, activity: number): readonly number[] {
    const key = state * (this.problem.logCosts.length + 1) + activity + 1;
    let moves = this.known.get(key);
    if (!moves) {
      moves = this.close(state, activity === END ? this.towardsEnd(state) : this.matching(activity));
      this.known.set(key, moves);
    }
    return moves;
  }

  private matching(activity: number): Transition[] {
    return this.problem.transitionsOf[activity].map((index) => this.problem.net.transitions[index]);
  }

  /** Transitions of which every run to the final marking has one. */
  private towardsEnd(state: number): readonly Transition[] {
    let fewest: readonly Transition[] | undefined;
    for (let place = 0; place < this.fillers.length; place++) {
      const excess = this.markings.tokens(state, place) - this.problem.final[place];
      const needed = excess > 0 ? this.drainers[place] : this.fillers[place];
      if (excess !== 0 && (!fewest || needed.length < fewest.length)) fewest = needed;
    }
    return fewest ?? [];
  }

  /** An enabled member brings in its rivals; a disabled one, whatever can fill one place that it lacks. */
  private close(state: number, wanted: readonly Transition[]): number[] {
    const members: Transition[] = [];
    const moves: number[] = [];
    this.round++;
    this.join(members, wanted);
    for (const member of members) {
      const enablers = this.enablers(state, member);
      if (enablers) this.join(members, enablers);
      else {
        moves.push(member.index, this.markings.fire(state, member.index));
        for (const place of this.drained[member.index]) this.join(members, this.consumers[place]);
      }
    }
    return moves;
  }

  private join(members: Transition[], transitions: readonly Transition[]): void {
    for (const transition of transitions) {
      if (this.joined[transition.index] !== this.round) members.push(transition);
      this.joined[transition.index] = this.round;
    }
  }

  /** The fillers of the lacking input that brings in the fewest new members; nothing if the transition is enabled. */
  private enablers(state: number, { inputs }: Transition): readonly Transition[] | undefined {
    let best: readonly Transition[] | undefined;
    let fewest = Number.POSITIVE_INFINITY;
    for (const { place, weight } of inputs) {
      if (this.markings.tokens(state, place) >= weight) continue;
      let strangers = 0;
      for (const filler of this.fillers[place]) if (this.joined[filler.index] !== this.round) strangers++;
      if (strangers >= fewest) continue;
      best = this.fillers[place];
      fewest = strangers;
    }
    return best;
  }
}
