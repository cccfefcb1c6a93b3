import type { LinearModel, LinearProgram, Monitor } from 'sluice-pm/sdk';
import { type Bound, ComponentBound } from './component-bound.js';
import { PlanGuide, PotentialGuide, type SplittingGuide } from './guides.js';
import { MarkingEquation } from './marking-equation.js';
import { Plans } from './plans.js';
import { Potentials } from './potentials.js';
import type { Outcome, Problem } from './problem.js';
import { type Budget, Search } from './search.js';
import { StubbornMoves } from './stubborn-moves.js';

const MOST_REMEMBERED = 1_000_000;
/** In cells, before any split. */
const SMALL_TABLEAU = 500_000;

/** What the searches for different traces share. */
interface Memory {
  readonly moves: StubbornMoves;
  readonly bounds: ComponentBound;
}

/** Searches for alignments on one net, with one guide or another. */
export class SearchAligner {
  private memory?: Memory;

  constructor(
    private readonly problem: Problem,
    private readonly monitor: Monitor,
  ) {}

  /** Whether the net gives the search a good bound without the marking equation. */
  get isWellGuided(): boolean {
    return this.remembered().bounds.isComplete;
  }

  /** Whether the marking equation is small enough to be solved on a full tableau. */
  get hasSmallEquation(): boolean {
    const { places, transitions } = this.problem.net;
    return (places.length + transitions.length) * 2 * transitions.length <= SMALL_TABLEAU;
  }

  /** Without the marking equation. */
  align(trace: Int32Array, budget: Budget): Outcome {
    const { moves, bounds } = this.remembered();
    return new Search(this.problem, trace, moves, { bound: bounds.forTrace(trace), spent: 0 }).run(
      budget,
      this.monitor,
    );
  }

  alignByPotentials(trace: Int32Array, budget: Budget): Outcome {
    return this.alignSplitting(
      trace,
      budget,
      (bound, equation, moves) => new PotentialGuide(bound, new Potentials(equation, (state) => moves.tokensOf(state))),
    );
  }

  alignByPlans(trace: Int32Array, budget: Budget, linear: (program: LinearProgram) => LinearModel): Outcome {
    return this.alignSplitting(trace, budget, (bound, equation) => {
      const { rows, variables } = equation;
      return new PlanGuide(bound, new Plans(equation, linear({ rows, variables })));
    });
  }

  /** Searches again and again, for as long as the guide asks for more splits. */
  private alignSplitting(
    trace: Int32Array,
    budget: Budget,
    guideBy: (bound: Bound, equation: MarkingEquation, moves: StubbornMoves) => SplittingGuide,
  ): Outcome {
    const { moves, bounds } = this.remembered();
    const bound = bounds.forTrace(trace);
    let [splits, spent, atLeast]: [number[], number, number] = [[], 0, 0];
    for (;;) {
      const guide = guideBy(bound, new MarkingEquation(this.problem, trace, splits, moves.markings), moves);
      const search = new Search(this.problem, trace, moves, guide);
      try {
        const outcome = search.run({ ...budget, maxStates: budget.maxStates - spent }, this.monitor);
        if ('steps' in outcome) return outcome;
        atLeast = Math.max(atLeast, outcome.atLeast);
      } finally {
        guide.dispose?.();
      }
      if (guide.split === undefined) return { atLeast };
      splits = [...splits, guide.split].sort((a, b) => a - b);
      spent += search.spent;
    }
  }

  private remembered(): Memory {
    if (!this.memory || this.memory.moves.size > MOST_REMEMBERED) {
      const moves = new StubbornMoves(this.problem);
      this.memory = { moves, bounds: new ComponentBound(this.problem, moves.markings) };
    }
    return this.memory;
  }
}
