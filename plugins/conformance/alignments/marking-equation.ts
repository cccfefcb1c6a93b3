// The extended marking equation of the synchronous product, as a lower bound on the rest of an alignment: van Dongen,
// "Efficiently computing alignments" (2018). Splits cut the trace into segments. The event at a split must be enabled
// by what the segments before it leave; within a segment order is ignored, so the events of one activity share a row.
// Only the right-hand side differs between states, so a solver can go on from its last basis.
import type { MarkingStore } from 'sluice-pm/experimental';
import { effectOf, type Flow, type LinearProgram } from 'sluice-pm/sdk';
import { LOG_STEP, modelStep, type Problem, syncStep } from './problem.js';

export const TOLERANCE = 1e-6;

type Term = readonly [row: number, factor: number];

const knownEffects = new WeakMap<Problem, readonly (readonly Flow[])[]>();

/** The equation for one trace. Rows and variables follow the net and the trace alone, so results repeat exactly. */
export class MarkingEquation implements LinearProgram {
  /** A row for each segment and place; then those of the events. */
  readonly rows: number;
  /** A move is a step, but a log move goes by its activity, below 0. Tokens that pass a split untouched have none. */
  readonly variables: { move?: number; cost: number; terms: Term[] }[] = [];
  /** By position. */
  readonly eventRows: number[] = [];
  private readonly sums: Float64Array;
  private readonly isWhole: boolean;

  /** `splits` are positions in the trace, ascending. */
  constructor(
    readonly problem: Problem,
    readonly trace: Int32Array,
    readonly splits: readonly number[],
    readonly markings: MarkingStore,
  ) {
    const { net, modelCosts } = problem;
    const effects = knownEffects.get(problem) ?? net.transitions.map(effectOf);
    knownEffects.set(problem, effects);
    let rows = (splits.length + 1) * net.places.length;
    for (let segment = 0; segment <= splits.length; segment++) {
      for (const [index, effect] of effects.entries()) {
        this.variables.push({ move: modelStep(index), cost: modelCosts[index], terms: this.terms(segment, effect) });
      }
      if (segment > 0) this.addSplit(segment, rows++);
      const byActivity = new Map<number, number>();
      for (let at = (splits[segment - 1] ?? -1) + 1; at < (splits[segment] ?? trace.length); at++) {
        if (!byActivity.has(trace[at])) {
          byActivity.set(trace[at], rows);
          this.addEventMoves(trace[at], rows++, (index) => this.terms(segment, effects[index]));
        }
        this.eventRows[at] = byActivity.get(trace[at]) ?? 0;
      }
    }
    this.isWhole = this.variables.every(({ cost }) => Number.isInteger(cost));
    this.rows = rows;
    this.sums = new Float64Array(rows);
  }

  /** The row of place 0 for the tokens that are there before an event. At the end of the trace, the final ones too. */
  firstPlaceRow(position: number): number {
    const { splits } = this;
    let segment = 0;
    while (segment < splits.length && splits[segment] < position) segment++;
    return segment * this.problem.final.length;
  }

  /** The right-hand side for a state. The next call overwrites it. */
  sumsAt(state: number, position: number): Float64Array {
    const { sums, eventRows, markings } = this;
    const { final } = this.problem;
    const first = this.firstPlaceRow(position);
    const last = this.splits.length * final.length;
    sums.fill(0);
    for (let place = 0; place < final.length; place++) {
      sums[last + place] += final[place];
      sums[first + place] -= markings.tokens(state, place);
    }
    for (let at = position; at < eventRows.length; at++) sums[eventRows[at]]++;
    return sums;
  }

  /** The least that an alignment can cost, given an optimum of the equation with its rounding errors. */
  boundFrom(optimum: number): number {
    return this.isWhole ? Math.ceil(optimum - TOLERANCE * Math.max(1, optimum)) : optimum * (1 - 1e-12);
  }

  private terms(segment: number, flows: readonly Flow[], sign = 1): Term[] {
    return flows.map(({ place, weight }) => [segment * this.problem.final.length + place, sign * weight]);
  }

  /** The event that opens a segment takes its tokens from the one before. */
  private addSplit(segment: number, row: number): void {
    const { places, transitions } = this.problem.net;
    const across = (inputs: readonly Flow[], outputs: readonly Flow[]) => [
      ...this.terms(segment - 1, inputs, -1),
      ...this.terms(segment, outputs),
    ];
    const position = this.splits[segment - 1];
    this.eventRows[position] = row;
    this.addEventMoves(this.trace[position], row, (index) =>
      across(transitions[index].inputs, transitions[index].outputs),
    );
    for (const { index: place } of places)
      this.variables.push({ cost: 0, terms: across([{ place, weight: 1 }], [{ place, weight: 1 }]) });
  }

  private addEventMoves(activity: number, row: number, termsOf: (transition: number) => Term[]): void {
    this.variables.push({ move: LOG_STEP - activity, cost: this.problem.logCosts[activity], terms: [[row, 1]] });
    for (const index of this.problem.transitionsOf[activity]) {
      this.variables.push({ move: syncStep(index), cost: 0, terms: [...termsOf(index), [row, 1]] });
    }
  }
}
