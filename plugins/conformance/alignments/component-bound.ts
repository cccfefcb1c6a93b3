// A lower bound on the rest of an alignment. Each S-component of the net is a small state machine, on which the rest
// of the trace is aligned exactly. Every cost is charged to one component only, so their results add up: a cost
// partitioning, as in Katz and Domshlak, "Optimal admissible composition of abstraction heuristics" (2010).
import type { MarkingStore } from 'sluice-pm/experimental';
import { type Place, sComponents } from 'sluice-pm/sdk';
import { Heap } from './heap.js';
import type { Problem } from './problem.js';

const MOST_COMPONENTS = 100;

interface Edge {
  readonly from: number;
  readonly to: number;
  readonly cost: number;
}

/** The net as one of its tokens sees it. Places go by their position in `places`. */
class Machine {
  private readonly edgesInto: Edge[][];
  private readonly edgesOf: Edge[][];
  /** For each activity, what leaving the token where it is costs when the activity is next. */
  private readonly stayCosts: number[];
  private readonly distances: Float64Array[] = [];
  private readonly atEnd: Float64Array;

  /** It takes the costs that it can use out of `logCosts` and `modelCosts`. */
  constructor(
    readonly places: readonly Place[],
    { net, final, activityOf, transitionsOf }: Problem,
    logCosts: number[],
    modelCosts: number[],
  ) {
    const position = new Map(places.map(({ index }, at) => [index, at]));
    this.edgesInto = places.map(() => []);
    this.edgesOf = logCosts.map(() => []);
    for (const { index, inputs, outputs } of net.transitions) {
      const [from, to] = [inputs, outputs].map((side) =>
        position.get(side.find(({ place }) => position.has(place))?.place ?? -1),
      );
      if (from === undefined || to === undefined) continue;
      const edge = { from, to, cost: modelCosts[index] };
      modelCosts[index] = 0;
      this.edgesInto[to].push(edge);
      this.edgesOf[activityOf[index]]?.push(edge);
    }
    this.stayCosts = logCosts.map((cost, activity) =>
      this.edgesOf[activity].length === transitionsOf[activity].length ? cost : 0,
    );
    for (const [activity, cost] of this.stayCosts.entries()) logCosts[activity] -= cost;
    const ends = places.filter(({ index }) => final[index] > 0);
    const canEnd = ends.length === 1 && final[ends[0].index] === 1;
    this.atEnd = canEnd ? this.distanceTo(places.indexOf(ends[0])) : this.nowhere();
  }

  /** For each position in the trace, the least cost of the rest from each place. */
  remaining(trace: Int32Array): Float64Array[] {
    const rows = new Array<Float64Array>(trace.length + 1);
    rows[trace.length] = this.atEnd;
    for (let i = trace.length - 1; i >= 0; i--) rows[i] = this.before(trace[i], rows[i + 1]);
    return rows;
  }

  private before(activity: number, after: Float64Array): Float64Array {
    const edges = this.edgesOf[activity];
    const stay = this.stayCosts[activity];
    if (stay === 0 && edges.every(({ cost }) => cost === 0)) return after;
    const row = new Float64Array(after.length);
    for (let place = 0; place < row.length; place++) row[place] = after[place] + stay;
    for (const { from, to } of edges) {
      const distance = this.distanceTo(from);
      for (let place = 0; place < row.length; place++) row[place] = Math.min(row[place], distance[place] + after[to]);
    }
    return row;
  }

  private distanceTo(target: number): Float64Array {
    if (this.distances[target]) return this.distances[target];
    const distance = this.nowhere();
    const open = new Heap<Omit<Edge, 'to'>>((a, b) => a.cost < b.cost);
    open.push({ from: target, cost: 0 });
    for (let next = open.pop(); next; next = open.pop()) {
      if (next.cost >= distance[next.from]) continue;
      distance[next.from] = next.cost;
      for (const { from, cost } of this.edgesInto[next.from]) open.push({ from, cost: next.cost + cost });
    }
    this.distances[target] = distance;
    return distance;
  }

  private nowhere(): Float64Array {
    return new Float64Array(this.places.length).fill(Number.POSITIVE_INFINITY);
  }
}

/** Never more than the cost of aligning a trace from a position on, starting in a marking. */
export type Bound = (state: number, position: number) => number;

export class ComponentBound {
  /** Whether every place is in a component, so that the bound follows every token. */
  readonly isComplete: boolean;
  private readonly machines: readonly Machine[];
  /** The log costs that no machine has taken, of the activities that the net lacks. */
  private readonly strangerCosts: readonly number[];
  /** For each marking, where each machine's token is. */
  private readonly tokens = new Map<number, number[]>();

  constructor(
    problem: Problem,
    private readonly markings: MarkingStore,
  ) {
    const [logCosts, modelCosts] = [[...problem.logCosts], [...problem.modelCosts]];
    const components = sComponents(problem.net, MOST_COMPONENTS).sort((a, b) => b.length - a.length);
    this.isComplete = new Set(components.flat()).size === problem.net.places.length;
    this.machines = components.map((places) => new Machine(places, problem, logCosts, modelCosts));
    this.strangerCosts = logCosts.map((cost, activity) => (problem.transitionsOf[activity].length === 0 ? cost : 0));
  }

  forTrace(trace: Int32Array): Bound {
    const tables = this.machines.map((machine) => machine.remaining(trace));
    const certain = new Float64Array(trace.length + 1);
    for (let i = trace.length - 1; i >= 0; i--) certain[i] = certain[i + 1] + this.strangerCosts[trace[i]];
    return (state, position) => {
      const tokens = this.tokensOf(state);
      let sum = certain[position];
      for (let machine = 0; machine < tables.length; machine++) sum += tables[machine][position][tokens[machine]];
      return sum;
    };
  }

  private tokensOf(state: number): number[] {
    let tokens = this.tokens.get(state);
    if (!tokens) {
      tokens = this.machines.map(({ places }) =>
        places.findIndex(({ index }) => this.markings.tokens(state, index) > 0),
      );
      this.tokens.set(state, tokens);
    }
    return tokens;
  }
}
