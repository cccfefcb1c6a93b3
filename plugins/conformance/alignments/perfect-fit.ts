import { VisibleSteps, withinBudget } from 'sluice-pm/experimental';
import { modelStep, type Outcome, type Problem, type Step, syncStep } from './problem.js';

const MOST_STATES = 2000;
const MOST_REMEMBERED = 1_000_000;

/** Finds the alignment of a trace that fits, mostly at the price of a look-up for each event. */
export class PerfectFit {
  private steps?: VisibleSteps;

  constructor(private readonly problem: Problem) {}

  /** Nothing if the trace does not fit, or if that is not soon clear. */
  align(trace: Int32Array): Outcome | undefined {
    const { net, activities } = this.problem;
    if (!this.steps || this.steps.markings.size > MOST_REMEMBERED)
      this.steps = new VisibleSteps(net, { maxStates: MOST_STATES });
    const labels: string[] = [];
    for (let i = 0; i < trace.length; i++) labels.push(activities[trace[i]]);
    const run = withinBudget(() => this.steps?.runOf(labels));
    if (!run) return undefined;
    const steps: Step[] = [];
    for (let i = 0; i < run.length; i++)
      steps.push(run[i].label === null ? modelStep(run[i].index) : syncStep(run[i].index));
    return { steps };
  }
}
