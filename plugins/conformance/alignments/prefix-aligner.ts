// Aligns on the whole reachability graph, by dynamic programming over the trace: layer i holds the least cost of
// reaching each marking with the first i events. A trace reuses the layers of the prefix that it shares with the last.
import type { Exploration } from 'sluice-pm/sdk';
import { GreedyFit } from './greedy-fit.js';
import { LOG_STEP, modelStep, type Outcome, type Problem, type Step, syncStep } from './problem.js';

interface Layer {
  /** Less the cost of all events so far as log moves, so that a log move changes nothing and a layer starts as a copy. */
  readonly costs: Float64Array;
  /** The last move to each marking: `LOG_STEP`, or a step with an edge in place of its transition. */
  readonly moves: Int32Array;
}

export class PrefixAligner {
  readonly method = 'prefix';
  private readonly states: number;
  private readonly finalState: number;
  private readonly firstEdge: Int32Array;
  private readonly targets: Int32Array;
  private readonly transitions: Int32Array;
  private readonly sources: Int32Array;
  private readonly edgeCosts: Float64Array;
  private readonly edgesOf: number[][];
  private readonly layers: Layer[] = [];
  /** A ring of the markings whose cost has fallen, each at most once. */
  private readonly queue: Int32Array;
  private readonly queued: Uint8Array;
  private readonly fit: GreedyFit;
  private previous: Int32Array = new Int32Array(0);

  constructor(
    private readonly problem: Problem,
    graph: Exploration,
  ) {
    this.states = graph.states;
    this.finalState = graph.markings.find(problem.final);
    this.fit = new GreedyFit(problem, graph, this.finalState);
    this.firstEdge = graph.firstEdge.values;
    this.targets = graph.edgeTarget.values;
    this.transitions = graph.edgeTransition.values;
    this.sources = new Int32Array(graph.edges);
    this.edgeCosts = new Float64Array(graph.edges);
    this.edgesOf = problem.logCosts.map(() => []);
    for (let edge = 0, state = 0; edge < graph.edges; edge++) {
      while (this.firstEdge[state + 1] <= edge) state++;
      const activity = problem.activityOf[this.transitions[edge]];
      this.sources[edge] = state;
      this.edgeCosts[edge] = problem.modelCosts[this.transitions[edge]];
      if (activity >= 0) this.edgesOf[activity].push(edge);
    }
    this.queue = new Int32Array(1 << (32 - Math.clz32(this.states)));
    this.queued = new Uint8Array(this.states);
    const start = this.layer(0);
    start.costs.fill(Number.POSITIVE_INFINITY, 1);
    this.spread(start, 1);
  }

  align(trace: Int32Array): Outcome {
    if (this.finalState < 0) return { atLeast: Number.POSITIVE_INFINITY };
    const steps = this.fit.align(trace);
    if (steps) return { steps };
    const { previous } = this;
    let shared = 0;
    while (shared < trace.length && shared < previous.length && trace[shared] === previous[shared]) shared++;
    for (let i = shared; i < trace.length; i++) this.advance(this.layers[i].costs, trace[i], this.layer(i + 1));
    this.previous = trace;
    return { steps: this.stepsBack(trace.length) };
  }

  private layer(depth: number): Layer {
    this.layers[depth] ??= { costs: new Float64Array(this.states), moves: new Int32Array(this.states).fill(LOG_STEP) };
    return this.layers[depth];
  }

  private advance(before: Float64Array, activity: number, layer: Layer): void {
    const { sources, targets, queue, queued } = this;
    const { costs, moves } = layer;
    costs.set(before);
    moves.fill(LOG_STEP);
    const edges = this.edgesOf[activity];
    const saving = this.problem.logCosts[activity];
    let waiting = 0;
    for (let i = 0; i < edges.length; i++) {
      const target = targets[edges[i]];
      const cost = before[sources[edges[i]]] - saving;
      // An event that is free to leave out is still matched, where that costs no more.
      if (saving === 0 ? cost > costs[target] : cost >= costs[target]) continue;
      costs[target] = cost;
      moves[target] = syncStep(edges[i]);
      if (queued[target] === 0) queue[waiting++] = target;
      queued[target] = 1;
    }
    this.spread(layer, waiting);
  }

  /** Follows model moves from the queued markings for as long as they lower a cost. */
  private spread({ costs, moves }: Layer, waiting: number): void {
    const { firstEdge, targets, edgeCosts, queue, queued } = this;
    const mask = queue.length - 1;
    for (let head = 0, tail = waiting; head !== tail; head = (head + 1) & mask) {
      const state = queue[head];
      const base = costs[state];
      queued[state] = 0;
      for (let edge = firstEdge[state], end = firstEdge[state + 1]; edge < end; edge++) {
        const target = targets[edge];
        const cost = base + edgeCosts[edge];
        if (cost >= costs[target]) continue;
        costs[target] = cost;
        moves[target] = modelStep(edge);
        if (queued[target] === 1) continue;
        queued[target] = 1;
        queue[tail] = target;
        tail = (tail + 1) & mask;
      }
    }
  }

  private stepsBack(length: number): Step[] {
    const steps: Step[] = [];
    for (let depth = length, state = this.finalState; depth > 0 || state > 0; ) {
      const move = this.layers[depth].moves[state];
      depth -= move & 1;
      steps.push(move === LOG_STEP ? LOG_STEP : modelStep(this.transitions[move >> 1]) + (move & 1));
      if (move !== LOG_STEP) state = this.sources[move >> 1];
    }
    return steps.reverse();
  }
}
