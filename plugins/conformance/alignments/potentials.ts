// The prices that prove a bound for one state give a bound for every state, at the cost of a few additions: they are a
// potential heuristic (Pommerening et al., "From non-negative to general operator cost partitioning", 2015). A few
// dozen of them tell nearly all that the marking equation knows about a trace.
import { type MarkingEquation, TOLERANCE } from './marking-equation.js';
import { Simplex } from './simplex.js';

/** Each one slows every look at a state. */
const MOST_KEPT = 256;
/** The equation is solved for ever fewer states while it tells nothing new, down to one in so many. */
const LONGEST_PAUSE = 50;

/** Bounds on the rest of one trace's alignment, which grow as the equation is solved for more states. */
export class Potentials {
  private readonly simplex: Simplex;
  private readonly costs: PriceLists;
  private readonly deadEnds: PriceLists;
  private failures = 0;
  private pause = 0;

  /** `tokensOf` lists each marked place of a marking, followed by its tokens. */
  constructor(
    readonly equation: MarkingEquation,
    private readonly tokensOf: (state: number) => readonly number[],
  ) {
    this.simplex = new Simplex(equation);
    this.costs = new PriceLists(equation);
    this.deadEnds = new PriceLists(equation);
  }

  /** How many potentials there are. A bound stays as it is until this grows. */
  get size(): number {
    return this.costs.size + this.deadEnds.size;
  }

  bound(state: number, position: number): number {
    const tokens = this.tokensOf(state);
    if (this.deadEnds.highest(tokens, position) > TOLERANCE) return Number.POSITIVE_INFINITY;
    return this.equation.boundFrom(this.costs.highest(tokens, position));
  }

  /** Solves the equation for a state, unless it is pausing, and keeps the prices if they show more than `known`. */
  learn(state: number, position: number, known: number): void {
    if (this.pause-- > 0) return;
    const optimum = this.simplex.solve(this.equation.sumsAt(state, position));
    const isNew = optimum === Number.POSITIVE_INFINITY || this.equation.boundFrom(optimum) > known + TOLERANCE;
    const prices = isNew ? this.simplex.prices() : undefined;
    if (prices) (prices.provesInfeasible ? this.deadEnds : this.costs).add(prices.values);
    this.failures = prices ? this.failures >> 1 : this.failures + 1;
    this.pause = Math.min(LONGEST_PAUSE, this.failures >> 2);
  }
}

/** Lists of prices for the rows of an equation. */
class PriceLists {
  /** How many were ever added. The newest replace the oldest. */
  size = 0;
  private readonly firstPlaceRows: Int32Array;
  private readonly placeRows: number;
  /** Each list has the prices of the places' rows, and then for each position the price of all but the tokens. */
  private readonly width: number;
  private cells = new Float64Array(0);

  constructor(private readonly equation: MarkingEquation) {
    const { trace, problem } = equation;
    this.firstPlaceRows = new Int32Array(trace.length + 1).map((_, position) => equation.firstPlaceRow(position));
    this.placeRows = this.firstPlaceRows[trace.length] + problem.final.length;
    this.width = this.placeRows + trace.length + 1;
  }

  add(prices: Float64Array): void {
    const { placeRows, width } = this;
    const { eventRows, problem } = this.equation;
    const start = (this.size++ % MOST_KEPT) * width;
    if (start === this.cells.length) {
      const grown = new Float64Array(Math.max(16 * width, 2 * start));
      grown.set(this.cells);
      this.cells = grown;
    }
    const { cells } = this;
    for (let row = 0; row < placeRows; row++) cells[start + row] = prices[row];
    let rest = 0;
    for (let place = 0; place < problem.final.length; place++)
      rest += problem.final[place] * prices[placeRows - problem.final.length + place];
    cells[start + width - 1] = rest;
    for (let position = eventRows.length - 1; position >= 0; position--) {
      rest += prices[eventRows[position]];
      cells[start + placeRows + position] = rest;
    }
  }

  /** The highest price of a state's right-hand side, or 0. */
  highest(tokens: readonly number[], position: number): number {
    const { cells, width } = this;
    const first = this.firstPlaceRows[position];
    const rest = this.placeRows + position;
    let highest = 0;
    for (let start = 0, end = Math.min(this.size, MOST_KEPT) * width; start < end; start += width) {
      let price = cells[start + rest];
      for (let i = 0; i < tokens.length; i += 2) price -= cells[start + first + tokens[i]] * tokens[i + 1];
      if (price > highest) highest = price;
    }
    return highest;
  }
}
