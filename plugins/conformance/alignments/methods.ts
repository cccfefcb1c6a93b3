// Picks a way to align from the net, and says in which order each way tries its tools.
import { explore, type LinearSolver, type Monitor, type ProcessTree, SluiceError } from 'sluice-pm/sdk';
import type { Method } from './alignments.js';
import { PerfectFit } from './perfect-fit.js';
import { PrefixAligner } from './prefix-aligner.js';
import type { Outcome, Problem } from './problem.js';
import type { Budget } from './search.js';
import { SearchAligner } from './search-aligner.js';
import { TreeAligner, usableTree } from './tree-aligner.js';

/** Up to this many markings, visiting them all for each event beats the other methods. */
const SMALL = 2000;
/** The prefix method keeps twelve bytes for each marking and each event of the longest trace. */
const MOST_CELLS = 20_000_000;
/** At worst, the tree method takes time with the cube of a trace's length, and memory with its square. */
const [SHORT_TRACE, LONGEST_ON_TREE] = [300, 1000];
/** A well guided search mostly ends long before the equation would pay. Any other soon needs it, and a small one is cheap. */
const STATES_BEFORE_EQUATION = { wellGuided: 100_000, large: 3000, small: 300 };

export interface Settings {
  readonly method: Method | 'auto';
  readonly maxStates: number;
  readonly maxSeconds: number;
  readonly solver?: LinearSolver;
  /** Without a solver, it ends a hard search early, for someone who has one to take over. */
  readonly defers?: boolean;
  readonly monitor: Monitor;
}

/** A method at work on one net. It may keep work from one trace for the next, and waits only to load the solver. */
export interface Aligner {
  readonly method: Method;
  align(trace: Int32Array): Outcome | Promise<Outcome>;
}

export function chooseAligner(problem: Problem, longest: number, settings: Settings): Aligner {
  const { method, maxStates, monitor } = settings;
  if (method === 'auto' || method === 'prefix') {
    const most = Math.min(method === 'auto' ? SMALL : maxStates, Math.floor(MOST_CELLS / (longest + 1)));
    const graph = explore(problem.net, { maxStates: most, keepEdges: true, monitor });
    if (graph.ending === 'complete') return new PrefixAligner(problem, graph);
    if (method === 'prefix')
      throw unfit(method, `has ${graph.bounded === false ? 'infinitely many' : `more than ${most}`} markings`);
  }
  if (method === 'auto' || method === 'tree') {
    const tree = usableTree(problem);
    if (typeof tree !== 'string') return new LargeNetAligner('tree', problem, settings, tree);
    if (method === 'tree') throw unfit(method, tree);
  }
  return new LargeNetAligner(method === 'equation' ? method : 'search', problem, settings);
}

function unfit(method: Method, why: string): SluiceError {
  return new SluiceError(`The net ${why}, so method=${method} cannot align on it.\nLeave the method out.`);
}

/** Tries the cheap tools first: a perfect fit, a short search, and then the tree or else the marking equation. */
class LargeNetAligner implements Aligner {
  private readonly fit: PerfectFit;
  private readonly onTree?: TreeAligner;
  private readonly search: SearchAligner;

  constructor(
    readonly method: Method,
    problem: Problem,
    private readonly settings: Settings,
    tree?: ProcessTree,
  ) {
    this.fit = new PerfectFit(problem);
    this.onTree = tree && new TreeAligner(problem, tree, settings.monitor);
    this.search = new SearchAligner(problem, settings.monitor);
  }

  align(trace: Int32Array): Outcome | Promise<Outcome> {
    const { length } = trace;
    if (this.onTree && length <= SHORT_TRACE) return this.onTree.align(trace);
    const fit = this.fit.align(trace);
    if (fit) return fit;
    if (!this.onTree || length > LONGEST_ON_TREE) return this.searchFor(trace);
    // A long trace is first searched for about as long as the tree would take.
    const quick = this.search.align(trace, { maxStates: Math.min(this.settings.maxStates, length ** 2 / 100) });
    return 'steps' in quick ? quick : this.onTree.align(trace);
  }

  private async searchFor(trace: Int32Array): Promise<Outcome> {
    const budget = { maxStates: this.settings.maxStates, deadline: Date.now() + this.settings.maxSeconds * 1000 };
    let atLeast = 0;
    for await (const outcome of this.attempts(trace, budget)) {
      if ('steps' in outcome) return outcome;
      atLeast = Math.max(atLeast, outcome.atLeast);
      if (atLeast === Number.POSITIVE_INFINITY || Date.now() > budget.deadline) break;
    }
    return { atLeast };
  }

  private async *attempts(trace: Int32Array, budget: Budget): AsyncGenerator<Outcome> {
    const { search } = this;
    const { solver, defers } = this.settings;
    let patience = 0;
    if (this.method !== 'equation') {
      const { isWellGuided, hasSmallEquation } = search;
      patience = STATES_BEFORE_EQUATION[isWellGuided ? 'wellGuided' : hasSmallEquation ? 'small' : 'large'];
      yield search.align(trace, { ...budget, maxStates: Math.min(budget.maxStates, patience) });
      if (hasSmallEquation) yield search.alignByPotentials(trace, budget);
    }
    if (solver) yield search.alignByPlans(trace, budget, await solver.load());
    // Where the equation tells little, many cheap states get further than a few dear ones.
    if ((solver || !defers) && patience < budget.maxStates) yield search.align(trace, budget);
  }
}
