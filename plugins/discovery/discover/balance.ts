// What `discover` aims for: a high F-score from few transitions, the common activities in the model, and
// at least the fitness that was asked for.
import type { EventLog } from 'sluice-pm/sdk';
import type { Goal } from './automata/refine.js';
import { fScore } from './judge.js';

export const MOST_TRANSITIONS_PER_ACTIVITY = 5;
/** One more transition for each activity must raise the F-score by this much. */
const CHARGE = 0.005;
/**
 * The F-score gains by leaving out a whole branch, such as the one in which a loan is granted. So a model pays this for
 * an activity that it lacks, times the share of the cases that do it, if that is `COMMON` or more.
 */
const OMISSION = 0.04;
const COMMON = 0.1;
/** The search counts an omission this many times, since no small edit brings back a branch that it has cut off. */
const NO_WAY_BACK = 25;
/** Precision does not count where a case may end, so without a price every state would become an end. */
const DEVIATIONS_PER_EXIT = 0.02;
/** What one point of fitness below the minimum costs, in points of F-score. */
const SHORTFALL = 20;

export class Balance {
  readonly mostTransitions: number;
  /** The common activities, each with the share of the cases that do it. */
  private readonly shares = new Map<string, number>();

  constructor(
    log: EventLog,
    private readonly activities: number,
    readonly minFitness: number,
  ) {
    this.mostTransitions = Math.max(1, MOST_TRANSITIONS_PER_ACTIVITY * activities);
    for (const variant of log.variants())
      for (const activity of new Set(variant.activities))
        this.shares.set(activity, (this.shares.get(activity) ?? 0) + variant.cases / log.caseCount);
    for (const [activity, share] of this.shares) if (share < COMMON) this.shares.delete(activity);
  }

  /** The charge for the common activities that are not among these. */
  omission(activities: readonly (string | null)[]): number {
    const present = new Set(activities);
    return [...this.shares].reduce((sum, [activity, share]) => sum + (present.has(activity) ? 0 : OMISSION * share), 0);
  }

  /** The F-score less the charges for size and for omissions. */
  score(score: number, transitions: number, omission: number): number {
    return score - omission - (CHARGE * transitions) / Math.max(1, this.activities);
  }

  /** The same aim, for the search among automata. An automaton's net has at most one transition more than it has edges. */
  readonly goal: Goal = ({ deviations, worst, allowed, used, exits, edges }, activities) => {
    const fitness = 1 - deviations / (worst || 1);
    const excess = Math.max(0, edges + 1 - this.mostTransitions);
    const score = this.score(
      fScore(fitness, allowed === 0 ? 1 : used / allowed),
      edges + 100 * excess,
      NO_WAY_BACK * this.omission(activities),
    );
    const shortfall = Math.max(0, this.minFitness - fitness);
    return score - (DEVIATIONS_PER_EXIT * exits) / (worst || 1) - SHORTFALL * shortfall;
  };
}
