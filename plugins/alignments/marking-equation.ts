// The marking equation of the synchronous product, as a lower bound on the rest of an alignment: van Dongen,
// "Efficiently computing alignments" (2018). The equation ignores order, so the events of one activity share a row.
// Only the right-hand side then differs between states, and the solver goes on from its last basis.
import { effectOf, type LinearModel, type LinearProgram, type MarkingStore } from 'sluice-pm/sdk';
import { LOG_STEP, type Problem, type Step } from './problem.js';

const TOLERANCE = 1e-6;

/** How often each move occurs in a cheapest solution; a list of the moves that were made since it was found. */
export interface Plan {
  readonly values: ReadonlyMap<number, number>;
  readonly made?: { readonly variable: number; readonly before: Plan['made'] };
}

/** What the equation says of a state. Without a plan, the solver could not tell or there is no way to the end. */
export interface Estimate {
  readonly cost: number;
  readonly plan?: Plan;
}

/** The equation for one trace. Rows and variables follow the net and the trace alone, so results repeat exactly. */
export class MarkingEquation {
  private readonly model: LinearModel;
  private readonly sums: Float64Array;
  /** By activity, for those that the trace has. */
  private readonly rows = new Map<number, number>();
  /** By step; a log move goes by its activity, below 0. */
  private readonly variables = new Map<number, number>();
  private readonly isWhole: boolean;

  constructor(
    private readonly problem: Problem,
    private readonly trace: Int32Array,
    private readonly markings: MarkingStore,
    create: (program: LinearProgram) => LinearModel,
  ) {
    const { net, logCosts, modelCosts, activityOf } = problem;
    const variables: LinearProgram['variables'][number][] = [];
    const add = (key: number, cost: number, terms: [number, number][]) =>
      this.variables.set(key, variables.push({ cost, terms }) - 1);
    for (const activity of new Set(trace)) {
      const row = net.places.length + this.rows.size;
      this.rows.set(activity, row);
      add(LOG_STEP - activity, logCosts[activity], [[row, 1]]);
    }
    for (const transition of net.transitions) {
      const terms = effectOf(transition).map(({ place, weight }): [number, number] => [place, weight]);
      const row = this.rows.get(activityOf[transition.index]);
      add(transition.index * 2, modelCosts[transition.index], terms);
      if (row !== undefined) add(transition.index * 2 + 1, 0, [...terms, [row, 1]]);
    }
    this.isWhole = variables.every(({ cost }) => Number.isInteger(cost));
    this.sums = new Float64Array(net.places.length + this.rows.size);
    this.model = create({ rows: this.sums.length, variables });
  }

  estimate(state: number, position: number): Estimate {
    const { sums, trace } = this;
    const { final } = this.problem;
    for (let place = 0; place < final.length; place++) sums[place] = final[place] - this.markings.tokens(state, place);
    sums.fill(0, final.length);
    for (let i = position; i < trace.length; i++) sums[this.rows.get(trace[i]) ?? 0]++;
    const solution = this.model.solve(sums);
    if (typeof solution === 'string') return { cost: solution === 'infeasible' ? Number.POSITIVE_INFINITY : 0 };
    const values = new Map<number, number>();
    for (let at = 0; at < solution.values.length; at++)
      if (solution.values[at] > 1 - TOLERANCE) values.set(at, solution.values[at]);
    const cost = this.isWhole ? Math.ceil(solution.cost * (1 - TOLERANCE) - TOLERANCE) : solution.cost * (1 - 1e-12);
    return { cost, plan: { values } };
  }

  /** The rest of a plan after one of its moves, which is still optimal; nothing if the plan lacks the move. */
  follow(plan: Plan, step: Step, position: number): Plan | undefined {
    const variable = this.variables.get(step === LOG_STEP ? LOG_STEP - this.trace[position] : step) ?? -1;
    let left = plan.values.get(variable) ?? 0;
    for (let made = plan.made; made && left > 0; made = made.before) if (made.variable === variable) left--;
    return left > 1 - TOLERANCE ? { values: plan.values, made: { variable, before: plan.made } } : undefined;
  }

  dispose(): void {
    this.model.dispose();
  }
}
