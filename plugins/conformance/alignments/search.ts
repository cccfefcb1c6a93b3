// A* on the synchronous product of a trace and a net (Adriansyah, "Aligning observed and modeled behavior", 2014),
// built only as far as it is searched. Of equally promising states it takes the one furthest along the trace,
// so it runs straight through a case that fits and looks at a deviation only when no perfect fit is left.
import type { Monitor } from 'sluice-pm/sdk';
import type { Bound } from './component-bound.js';
import { Heap } from './heap.js';
import type { Plan } from './plans.js';
import { LOG_STEP, modelStep, type Outcome, type Problem, type Step, syncStep } from './problem.js';
import { END, type StubbornMoves } from './stubborn-moves.js';

export interface Node {
  readonly state: number;
  readonly position: number;
  readonly cost: number;
  /** The cost so far plus the bound on the rest. */
  promise: number;
  /** A solution of the marking equation from here; `null` if the solver found none. */
  plan: Plan | null | undefined;
  /** Whether its state has since been reached more cheaply. */
  isBeaten: boolean;
  readonly order: number;
  readonly step: Step;
  readonly parent: Node | undefined;
}

/** Tells a search how much is still to pay. */
export interface Guide {
  readonly bound: Bound;
  /** What its own work is worth, in states. */
  readonly spent: number;
  /** The plan of the state after a step. */
  follow?(parent: Node, step: Step): Plan | undefined;
  /** A dearer bound, for a state whose turn has come. Nothing ends the search, so that it can start with a better guide. */
  review?(node: Node): number | undefined;
}

/** What one search may spend. */
export interface Budget {
  readonly maxStates: number;
  /** In the milliseconds of `Date.now()`. */
  readonly deadline?: number;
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

export class Search {
  private readonly open = new Heap(precedes);
  private readonly best = new Map<number, Node>();
  private reached = 0;

  constructor(
    private readonly problem: Problem,
    private readonly trace: Int32Array,
    private readonly moves: StubbornMoves,
    private readonly guide: Guide,
  ) {}

  get spent(): number {
    return this.reached + this.guide.spent;
  }

  run({ maxStates, deadline = Number.POSITIVE_INFINITY }: Budget, monitor: Monitor): Outcome {
    this.reach(this.moves.initial, 0, 0, LOG_STEP, undefined);
    for (let node = this.open.pop(), nextLook = 0; node; node = this.open.pop()) {
      if (node.isBeaten) continue;
      if (node.position === this.trace.length && node.state === this.moves.final) return { steps: stepsTo(node) };
      if (this.spent > maxStates) return { atLeast: node.promise };
      if (this.spent > nextLook) {
        monitor.checkpoint();
        if (Date.now() > deadline) return { atLeast: node.promise };
        nextLook = this.spent + 1024;
      }
      const rest = this.guide.review ? this.guide.review(node) : 0;
      if (rest === undefined) return { atLeast: node.promise };
      if (rounded(node.cost + rest) <= node.promise) this.expand(node);
      else if (rest < Number.POSITIVE_INFINITY) {
        node.promise = rounded(node.cost + rest);
        this.open.push(node);
      }
    }
    return { atLeast: Number.POSITIVE_INFINITY };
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

  private reach(state: number, position: number, cost: number, step: Step, parent: Node | undefined): void {
    const key = state * (this.trace.length + 1) + position;
    const known = this.best.get(key);
    if (known && known.cost <= cost) return;
    const rest = this.guide.bound(state, position);
    if (rest === Number.POSITIVE_INFINITY) return;
    if (known) known.isBeaten = true;
    const promise = Math.max(rounded(cost + rest), parent?.promise ?? 0);
    const plan = parent && this.guide.follow?.(parent, step);
    const node = { state, position, cost, promise, plan, isBeaten: false, order: this.reached++, step, parent };
    this.best.set(key, node);
    this.open.push(node);
  }
}

function stepsTo(last: Node): Step[] {
  const steps: Step[] = [];
  for (let node = last; node.parent; node = node.parent) steps.push(node.step);
  return steps.reverse();
}
