import type { Exploration } from 'sluice-pm/sdk';
import { modelStep, type Problem, type Step, syncStep } from './problem.js';

/** Stands for the activity once the trace is used up. */
const END = -2;

interface Hop {
  readonly steps: readonly Step[];
  readonly target: number;
}

/**
 * Walks a trace through the reachability graph, by the fewest silent steps to each event and with no second thoughts.
 * That aligns most traces that fit, at the price of one look-up for each event.
 */
export class GreedyFit {
  /** By activity and state; `null` where there is no way on. */
  private readonly hops: (Hop | null)[][];
  private readonly queue: Int32Array;
  /** For each state, the search that last met it, and by which edge from which state. */
  private readonly metBy: Int32Array;
  private readonly edgeInto: Int32Array;
  private readonly before: Int32Array;
  private searches = 0;

  constructor(
    private readonly problem: Problem,
    private readonly graph: Exploration,
    private readonly finalState: number,
  ) {
    this.hops = Array.from({ length: problem.logCosts.length + 1 }, () => []);
    [this.queue, this.metBy, this.edgeInto, this.before] = [0, 0, 0, 0].map(() => new Int32Array(graph.states));
  }

  /** Nothing if the walk gets stuck; the trace may still fit. */
  align(trace: Int32Array): Step[] | undefined {
    const steps: Step[] = [];
    for (let i = 0, state = 0; i <= trace.length; i++) {
      const row = i < trace.length ? trace[i] + 1 : 0;
      if (this.hops[row].length === 0) this.hops[row] = new Array(this.graph.states);
      let hop = this.hops[row][state];
      if (hop === undefined) hop = this.hops[row][state] = this.search(state, i < trace.length ? trace[i] : END);
      if (hop === null) return undefined;
      for (let j = 0; j < hop.steps.length; j++) steps.push(hop.steps[j]);
      state = hop.target;
    }
    return steps;
  }

  private search(start: number, activity: number): Hop | null {
    const { queue, metBy, graph } = this;
    const { net, activityOf } = this.problem;
    const firstEdge = graph.firstEdge.values;
    queue[0] = start;
    metBy[start] = ++this.searches;
    for (let head = 0, tail = 1; head < tail; head++) {
      const state = queue[head];
      if (activity === END && state === this.finalState)
        return { steps: this.silentSteps(start, state), target: state };
      for (let edge = firstEdge[state]; edge < firstEdge[state + 1]; edge++) {
        const transition = graph.edgeTransition.values[edge];
        const target = graph.edgeTarget.values[edge];
        if (activityOf[transition] === activity)
          return { steps: this.silentSteps(start, state).concat(syncStep(transition)), target };
        if (metBy[target] === this.searches || net.transitions[transition].label !== null) continue;
        metBy[target] = this.searches;
        this.edgeInto[target] = edge;
        this.before[target] = state;
        queue[tail++] = target;
      }
    }
    return null;
  }

  private silentSteps(start: number, end: number): Step[] {
    const steps: Step[] = [];
    for (let state = end; state !== start; state = this.before[state])
      steps.push(modelStep(this.graph.edgeTransition.values[this.edgeInto[state]]));
    return steps.reverse();
  }
}
