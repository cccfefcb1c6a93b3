// What `discover` aims for: a high F-score from few transitions, and at least the fitness that was asked for.
import type { Goal } from './automata/refine.js';
import { fScore } from './judge.js';

export const MOST_TRANSITIONS_PER_ACTIVITY = 5;
/** One more transition for each activity must raise the F-score by this much. */
const CHARGE = 0.005;
/** Precision does not count where a case may end, so without a price every state would become an end. */
const DEVIATIONS_PER_EXIT = 0.02;
/** What one point of fitness below the minimum costs, in points of F-score. */
const SHORTFALL = 20;

export class Balance {
  readonly mostTransitions: number;

  constructor(
    private readonly activities: number,
    readonly minFitness: number,
  ) {
    this.mostTransitions = Math.max(1, MOST_TRANSITIONS_PER_ACTIVITY * activities);
  }

  /** The F-score less the charge for size. */
  score(score: number, transitions: number): number {
    return score - (CHARGE * transitions) / Math.max(1, this.activities);
  }

  /** The same aim, for the search among automata. An automaton's net has at most one transition more than it has edges. */
  readonly goal: Goal = ({ deviations, worst, allowed, used, exits, edges }) => {
    const fitness = 1 - deviations / (worst || 1);
    const excess = Math.max(0, edges + 1 - this.mostTransitions);
    const score = this.score(fScore(fitness, allowed === 0 ? 1 : used / allowed), edges + 100 * excess);
    const shortfall = Math.max(0, this.minFitness - fitness);
    return score - (DEVIATIONS_PER_EXIT * exits) / (worst || 1) - SHORTFALL * shortfall;
  };
}
