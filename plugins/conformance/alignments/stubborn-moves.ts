import { MarkingStore, StubbornSets } from 'sluice-pm/experimental';
import type { Transition } from 'sluice-pm/sdk';
import type { Problem } from './problem.js';

/** Stands for the activity once the trace is used up. */
export const END = -1;

/**
 * The model moves that are worth trying before the next event; an alignment of least cost is among those that they
 * allow. Markings are met as they are needed, and remembered from one trace to the next.
 */
export class StubbornMoves {
  readonly markings: MarkingStore;
  readonly initial: number;
  readonly final: number;
  private readonly known = new Map<number, number[]>();
  private readonly marked = new Map<number, number[]>();
  private readonly sets: StubbornSets;
  private readonly matching: readonly Transition[][];

  constructor(private readonly problem: Problem) {
    const { net } = problem;
    this.markings = new MarkingStore(net);
    this.initial = this.markings.add(net.initial);
    this.final = this.markings.add(problem.final);
    this.sets = new StubbornSets(net, this.markings);
    this.matching = problem.transitionsOf.map((indices) => indices.map((index) => net.transitions[index]));
  }

  /** A rough count of what is remembered. */
  get size(): number {
    return this.known.size + this.markings.size;
  }

  /** Pairs of a marked place and its tokens. */
  tokensOf(state: number): readonly number[] {
    let pairs = this.marked.get(state);
    if (!pairs) {
      pairs = [];
      for (let place = 0; place < this.problem.final.length; place++) {
        const tokens = this.markings.tokens(state, place);
        if (tokens > 0) pairs.push(place, tokens);
      }
      this.marked.set(state, pairs);
    }
    return pairs;
  }

  /** Pairs of a transition and the marking after it, for a marking and the next event's activity. */
  from(state: number, activity: number): readonly number[] {
    const key = state * (this.matching.length + 1) + activity + 1;
    let moves = this.known.get(key);
    if (!moves) {
      moves = [];
      const wanted = activity === END ? this.sets.needed(state, this.problem.final) : this.matching[activity];
      for (const { index } of this.sets.towards(state, wanted ?? []))
        moves.push(index, this.markings.fire(state, index));
      this.known.set(key, moves);
    }
    return moves;
  }
}
