// The extended marking equation of the synchronous product, as a lower bound on the rest of an alignment: van Dongen,
// "Efficiently computing alignments" (2018). Splits cut the trace into segments. The event at a split must be enabled
// by what the segments before it leave; within a segment order is ignored, so the events of one activity share a row.
// Only the right-hand side differs between states, and the solver goes on from its last basis.
import { effectOf, type Flow, type LinearModel, type LinearProgram, type MarkingStore } from 'sluice-pm/sdk';
import { LOG_STEP, modelStep, type Problem, type Step, syncStep } from './problem.js';

const TOLERANCE = 1e-6;

type Term = readonly [row: number, factor: number];

/** How often each move occurs in a cheapest solution, and a list of the moves that were made since it was found. */
export interface Plan {
  /** By step; a log move goes by its activity, below 0. */
  readonly counts: ReadonlyMap<number, number>;
  readonly made?: { readonly move: number; readonly before: Plan['made'] };
}

/** What the equation says of a state. Without a plan, the solver could not tell or there is no way to the end. */
export interface Estimate {
  readonly cost: number;
  readonly plan?: Plan;
}

/** The equation for one trace. Rows and variables follow the net and the trace alone, so results repeat exactly. */
export class MarkingEquation {
  private readonly model: LinearModel;
  /** A row for each segment and place; then those of the events. */
  private readonly sums: Float64Array;
  private readonly eventRows: number[] = [];
  /** A variable without a move holds the tokens that pass a split untouched. */
  private readonly variables: { move?: number; cost: number; terms: Term[] }[] = [];
  private readonly isWhole: boolean;

  /** `splits` are positions in the trace, ascending. */
  constructor(
    private readonly problem: Problem,
    private readonly trace: Int32Array,
    readonly splits: readonly number[],
    private readonly markings: MarkingStore,
    create: (program: LinearProgram) => LinearModel,
  ) {
    const { net, modelCosts } = problem;
    const effects = net.transitions.map(effectOf);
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
    this.sums = new Float64Array(rows);
    this.model = create({ rows, variables: this.variables });
  }

  estimate(state: number, position: number): Estimate {
    const { sums, splits, variables } = this;
    const { final } = this.problem;
    const segment = splits.filter((split) => split < position).length;
    sums.fill(0).set(final, splits.length * final.length);
    for (let place = 0; place < final.length; place++)
      sums[segment * final.length + place] -= this.markings.tokens(state, place);
    for (let at = position; at < this.trace.length; at++) sums[this.eventRows[at]]++;
    const solution = this.model.solve(sums);
    if (typeof solution === 'string') return { cost: solution === 'infeasible' ? Number.POSITIVE_INFINITY : 0 };
    const counts = new Map<number, number>();
    for (let at = 0; at < variables.length; at++) {
      const { move } = variables[at];
      if (move !== undefined && solution.values[at] > TOLERANCE)
        counts.set(move, (counts.get(move) ?? 0) + solution.values[at]);
    }
    const cost = this.isWhole
      ? Math.ceil(solution.cost - TOLERANCE * Math.max(1, solution.cost))
      : solution.cost * (1 - 1e-12);
    return { cost, plan: { counts } };
  }

  /** The rest of a plan after one of its moves; nothing if the plan lacks the move. */
  follow(plan: Plan, step: Step, position: number): Plan | undefined {
    const move = step === LOG_STEP ? LOG_STEP - this.trace[position] : step;
    let left = plan.counts.get(move) ?? 0;
    for (let made = plan.made; made && left > 0; made = made.before) if (made.move === move) left--;
    return left > 1 - TOLERANCE ? { counts: plan.counts, made: { move, before: plan.made } } : undefined;
  }

  dispose(): void {
    this.model.dispose();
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
