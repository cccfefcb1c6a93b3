import type { LinearModel } from 'sluice-pm/sdk';
import { type MarkingEquation, TOLERANCE } from './marking-equation.js';
import { LOG_STEP, type Step } from './problem.js';

/** How often each move occurs in a cheapest solution, and a list of the moves that were made since it was found. */
export interface Plan {
  readonly counts: ReadonlyMap<number, number>;
  readonly made?: { readonly move: number; readonly before: Plan['made'] };
}

/** What the equation says of a state. Without a plan, the solver could not tell or there is no way to the end. */
export interface Estimate {
  readonly cost: number;
  readonly plan?: Plan;
}

/** Has the linear solver find solutions of the marking equation. A state on the way of one needs no call of its own. */
export class Plans {
  constructor(
    readonly equation: MarkingEquation,
    private readonly model: LinearModel,
  ) {}

  estimate(state: number, position: number): Estimate {
    const { variables } = this.equation;
    const solution = this.model.solve(this.equation.sumsAt(state, position));
    if (typeof solution === 'string') return { cost: solution === 'infeasible' ? Number.POSITIVE_INFINITY : 0 };
    const counts = new Map<number, number>();
    for (let at = 0; at < variables.length; at++) {
      const { move } = variables[at];
      if (move !== undefined && solution.values[at] > TOLERANCE)
        counts.set(move, (counts.get(move) ?? 0) + solution.values[at]);
    }
    return { cost: this.equation.boundFrom(solution.cost), plan: { counts } };
  }

  /** The rest of a plan after one of its moves; nothing if the plan lacks the move. */
  follow(plan: Plan, step: Step, position: number): Plan | undefined {
    const move = step === LOG_STEP ? LOG_STEP - this.equation.trace[position] : step;
    let left = plan.counts.get(move) ?? 0;
    for (let made = plan.made; made && left > 0; made = made.before) if (made.move === move) left--;
    return left > 1 - TOLERANCE ? { counts: plan.counts, made: { move, before: plan.made } } : undefined;
  }

  dispose(): void {
    this.model.dispose();
  }
}
