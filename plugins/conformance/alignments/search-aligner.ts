// A* on the synchronous product of a trace and a net (Adriansyah, "Aligning observed and modeled behavior", 2014),
// built only as far as it is searched. Of equally promising states it takes the one furthest along the trace,
// so it runs straight through a case that fits and looks at a deviation only when no perfect fit is left.
import type { LinearModel, LinearProgram, Monitor } from 'sluice-pm/sdk';
import { type Bound, ComponentBound } from './component-bound.js';
import { Heap } from './heap.js';
import { MarkingEquation, type Plan } from './marking-equation.js';
import { LOG_STEP, modelStep, type Outcome, type Problem, type Step, syncStep } from './problem.js';
import { END, StubbornMoves } from './stubborn-moves.js';

const MOST_REMEMBERED = 1_000_000;
/** A linear program is charged to the budget as this many states. */
const STATES_PER_PROGRAM = 50;
/** So many programs may fail at one event before the search starts again with a split there. */
const PATIENCE = 20;
const MOST_SPLITS = 60;

/** What one search may spend, and whether it has the marking equation to guide it. */
export interface Effort {
  readonly maxStates: number;
  /** In the milliseconds of `Date.now()`. */
  readonly deadline?: number;
  readonly linear?: (program: LinearProgram) => LinearModel;
}

interface Node {
  readonly state: number;
  readonly position: number;
  readonly cost: number;
  /** The cost so far plus the bound on the rest. */
  promise: number;
  /** A solution of the marking equation from here; `null` if the solver found none. */
  plan: Plan | null | undefined;
  readonly order: number;
  readonly step: Step;
  readonly parent?: Node;
}

function precedes(a: Node, b: Node): boolean {
  if (a.promise !== b.promise) return a.promise < b.promise;
  if (a.position !== b.position) return a.position > b.position;
  if (!a.plan !== !b.plan) return !b.plan;
  return a.cost !== b.cost ? a.cost > b.cost : a.order < b.order;
}

/** So that fractional costs that differ only in their last bits still tie. */
function rounded(cost: number): number {
  return Math.round(cost * 2 ** 30) / 2 ** 30;
}

/** What the searches for different traces share. */
interface Memory {
  readonly moves: StubbornMoves;
  readonly bounds: ComponentBound;
}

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

  align(trace: Int32Array, effort: Effort): Outcome {
    const { moves, bounds } = this.remembered();
    const bound = bounds.forTrace(trace);
    let [splits, spent, atLeast]: [number[], number, number] = [[], 0, 0];
    for (;;) {
      const equation = effort.linear && new MarkingEquation(this.problem, trace, splits, moves.markings, effort.linear);
      const search = new Search(this.problem, trace, moves, bound, equation);
      try {
        const outcome = search.run({ ...effort, maxStates: effort.maxStates - spent }, this.monitor);
        if ('steps' in outcome) return outcome;
        atLeast = Math.max(atLeast, outcome.atLeast);
      } finally {
        equation?.dispose();
      }
      if (search.split === undefined) return { atLeast };
      splits = [...splits, search.split].sort((a, b) => a - b);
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

class Search {
  private readonly open = new Heap(precedes);
  private readonly best = new Map<number, Node>();
  spent = 0;
  /** Set when the search ends to start again with a split at this position. */
  split?: number;
  /** The furthest position reached on the current bound, and how many programs have failed to get past it. */
  private front = { promise: 0, position: 0, failures: 0 };

  constructor(
    private readonly problem: Problem,
    private readonly trace: Int32Array,
    private readonly moves: StubbornMoves,
    private readonly bound: Bound,
    private readonly equation?: MarkingEquation,
  ) {}

  run({ maxStates, deadline = Number.POSITIVE_INFINITY }: Effort, monitor: Monitor): Outcome {
    this.reach(this.moves.initial, 0, 0, LOG_STEP);
    for (let node = this.open.pop(), nextLook = 0; node; node = this.open.pop()) {
      if (this.best.get(this.keyOf(node.state, node.position)) !== node) continue;
      if (node.position === this.trace.length && node.state === this.moves.final) return { steps: stepsTo(node) };
      if (this.spent > maxStates) return { atLeast: node.promise };
      if (this.spent > nextLook) {
        monitor.checkpoint();
        if (Date.now() > deadline) return { atLeast: node.promise };
        nextLook = this.spent + 1024;
      }
      if (this.equation && this.isStuck(node, this.equation)) return { atLeast: node.promise };
      if (this.keepsPromise(node)) this.expand(node);
    }
    return { atLeast: Number.POSITIVE_INFINITY };
  }

  /** Where plan after plan fails at the same event, the equation has missed something about that event's order. */
  private isStuck({ promise, position, plan }: Node, { splits }: MarkingEquation): boolean {
    if (promise > this.front.promise || position > this.front.position) this.front = { promise, position, failures: 0 };
    if (plan !== undefined || ++this.front.failures < PATIENCE) return false;
    const { position: at } = this.front;
    if (splits.length < MOST_SPLITS)
      this.split = [at, at - 1, at + 1].find(
        (split) => split >= 0 && split < this.trace.length && !splits.includes(split),
      );
    return this.split !== undefined;
  }

  /** The equation is solved only when a state's turn has come. If that raises its bound, it queues again. */
  private keepsPromise(node: Node): boolean {
    if (!this.equation || node.plan !== undefined) return true;
    const { cost, plan = null } = this.equation.estimate(node.state, node.position);
    this.spent += STATES_PER_PROGRAM * (1 + this.equation.splits.length / 4);
    node.plan = plan;
    if (rounded(node.cost + cost) <= node.promise) return true;
    node.promise = rounded(node.cost + cost);
    if (cost < Number.POSITIVE_INFINITY) this.open.push(node);
    return false;
  }

  private expand(node: Node): void {
    const { activityOf, logCosts, modelCosts } = this.problem;
    const { state, position, cost } = node;
    const activity = position < this.trace.length ? this.trace[position] : END;
    const moves = this.moves.from(state, activity);
    for (let i = 0; i < moves.length; i += 2) {
      const transition = moves[i];
      if (activity !== END && activityOf[transition] === activity) {
        this.reach(moves[i + 1], position + 1, cost, syncStep(transition), node);
      }
      this.reach(moves[i + 1], position, cost + modelCosts[transition], modelStep(transition), node);
    }
    if (activity !== END) this.reach(state, position + 1, cost + logCosts[activity], LOG_STEP, node);
  }

  private reach(state: number, position: number, cost: number, step: Step, parent?: Node): void {
    const key = this.keyOf(state, position);
    const known = this.best.get(key);
    if (known && known.cost <= cost) return;
    const rest = this.bound(state, position);
    if (rest === Number.POSITIVE_INFINITY) return;
    const promise = Math.max(rounded(cost + rest), parent?.promise ?? 0);
    const plan = parent?.plan ? this.equation?.follow(parent.plan, step, parent.position) : undefined;
    const node = { state, position, cost, promise, plan, order: this.spent++, step, parent };
    this.best.set(key, node);
    this.open.push(node);
  }

  private keyOf(state: number, position: number): number {
    return state * (this.trace.length + 1) + position;
  }
}

function stepsTo(last: Node): Step[] {
  const steps: Step[] = [];
  for (let node = last; node.parent; node = node.parent) steps.push(node.step);
  return steps.reverse();
}
