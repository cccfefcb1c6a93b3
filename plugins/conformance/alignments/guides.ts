// Two ways to guide a search by the marking equation. Where the search sticks at an event, the equation has missed
// something about that event's order. Then a guide ends the search, and asks for another with a split there.
import type { Bound } from './component-bound.js';
import type { MarkingEquation } from './marking-equation.js';
import type { Plan, Plans } from './plans.js';
import type { Potentials } from './potentials.js';
import type { Step } from './problem.js';
import type { Guide, Node } from './search.js';

const MOST_SPLITS = 60;
/** A call to the linear solver is charged to the budget as this many states. */
const STATES_PER_PROGRAM = 50;
/** So many programs may fail at one event before it is split. */
const PATIENCE = 20;
/** With potentials, states are cheap beside a new start: it waits for so many, times the square of the segments. */
const STATES_BEFORE_SPLIT = 1000;
/** A tableau of this many cells takes 16 MB, and is not split further. */
const MOST_CELLS_TO_SPLIT = 2_000_000;

export interface SplittingGuide extends Guide {
  /** Set when it ends the search to start again with a split at this position. */
  readonly split?: number;
  dispose?(): void;
}

function freeSplitNear(at: number, { trace, splits }: MarkingEquation): number | undefined {
  if (splits.length >= MOST_SPLITS) return undefined;
  return [at, at - 1, at + 1].find((split) => split >= 0 && split < trace.length && !splits.includes(split));
}

/** Calls the linear solver for each state that is not on the way of a solution already found. */
export class PlanGuide implements SplittingGuide {
  spent = 0;
  split?: number;
  /** The furthest position reached on the current bound, and how many programs have failed to get past it. */
  private front = { promise: 0, position: 0, failures: 0 };

  constructor(
    readonly bound: Bound,
    private readonly plans: Plans,
  ) {}

  follow({ plan, position }: Node, step: Step): Plan | undefined {
    return plan ? this.plans.follow(plan, step, position) : undefined;
  }

  review(node: Node): number | undefined {
    const { promise, state, position } = node;
    const { equation } = this.plans;
    if (promise > this.front.promise || position > this.front.position) this.front = { promise, position, failures: 0 };
    if (node.plan !== undefined) return 0;
    if (++this.front.failures >= PATIENCE) this.split = freeSplitNear(this.front.position, equation);
    if (this.split !== undefined) return undefined;
    const { cost, plan = null } = this.plans.estimate(state, position);
    this.spent += STATES_PER_PROGRAM * (1 + equation.splits.length / 4);
    node.plan = plan;
    return cost;
  }

  dispose(): void {
    this.plans.dispose();
  }
}

/** Bounds every state by potentials, and learns more of them on the way. It is for nets whose equation is small. */
export class PotentialGuide implements SplittingGuide {
  readonly spent = 0;
  split?: number;
  /** The furthest position reached on the current bound. */
  private front = { promise: 0, position: 0 };
  private patience: number;
  /** For each node, how many potentials there were when it was last bounded. */
  private readonly sizes: number[] = [];

  constructor(
    private readonly basic: Bound,
    private readonly potentials: Potentials,
  ) {
    const { splits, rows, variables } = potentials.equation;
    const hasRoom = rows * variables.length <= MOST_CELLS_TO_SPLIT;
    this.patience = hasRoom ? STATES_BEFORE_SPLIT * (splits.length + 1) ** 2 : Number.POSITIVE_INFINITY;
  }

  bound(state: number, position: number): number {
    const rest = Math.max(this.basic(state, position), this.potentials.bound(state, position));
    // The search makes a node of just these.
    if (rest < Number.POSITIVE_INFINITY) this.sizes.push(this.potentials.size);
    return rest;
  }

  review({ state, position, cost, promise, order }: Node): number | undefined {
    const { potentials, sizes } = this;
    if (promise > this.front.promise || position > this.front.position) this.front = { promise, position };
    if (--this.patience === 0) this.split = freeSplitNear(this.front.position, potentials.equation);
    if (this.split !== undefined) return undefined;
    const { size } = potentials;
    let rest = sizes[order] < size ? potentials.bound(state, position) : 0;
    if (cost + rest <= promise) potentials.learn(state, position, promise - cost);
    if (size < potentials.size) rest = potentials.bound(state, position);
    sizes[order] = potentials.size;
    return rest;
  }
}
