// The dual simplex method on a full tableau (Lemke, "The dual method of solving the linear programming problem", 1954).
// On a small program whose right-hand side changes a little, it answers in microseconds, where a call to a general
// solver takes a millisecond. No cost may be negative, so that one artificial variable for each row is a valid start.
import type { LinearProgram } from 'sluice-pm/sdk';

const TOLERANCE = 1e-7;
/** What is left of a number that should have cancelled out. */
const DUST = 1e-11;
/** Degenerate programs can cycle, so a call gives up after this many pivots for each row. */
const MOST_PIVOTS_A_ROW = 10;

/** A price for each row. */
export interface Prices {
  readonly values: Float64Array;
  /**
   * If not, the priced right-hand side is at most the optimum, whatever the right-hand side. If so, no right-hand side
   * with a price above 0 has a solution.
   */
  readonly provesInfeasible: boolean;
}

export class Simplex {
  private readonly rows: number;
  private readonly columns: number;
  /** A line for each basic variable, and a last one for the reduced costs; a column for each other variable. */
  private readonly tableau: Float64Array;
  /** Variables below `rows` are the artificial ones, which must end at 0. */
  private readonly basic: Int32Array;
  private readonly nonbasic: Int32Array;
  /** For each variable, its column, or the complement of its line. */
  private readonly seats: Int32Array;
  private readonly levels: Float64Array;
  private readonly sums: Float64Array;
  private readonly filled: Int32Array;
  /** A line that no variable can bring into its bounds; -1 if there is none. */
  private hopeless = -1;

  constructor(private readonly program: LinearProgram) {
    const { rows, variables } = program;
    const columns = variables.length;
    this.rows = rows;
    this.columns = columns;
    this.tableau = new Float64Array((rows + 1) * columns);
    this.basic = new Int32Array(rows);
    this.nonbasic = new Int32Array(columns);
    this.seats = new Int32Array(rows + columns);
    this.levels = new Float64Array(rows + 1);
    this.sums = new Float64Array(rows);
    this.filled = new Int32Array(columns);
    for (let row = 0; row < rows; row++) {
      this.basic[row] = row;
      this.seats[row] = ~row;
    }
    for (let column = 0; column < columns; column++) {
      const { cost, terms } = variables[column];
      for (let i = 0; i < terms.length; i++) this.tableau[terms[i][0] * columns + column] = terms[i][1];
      this.tableau[rows * columns + column] = cost;
      this.nonbasic[column] = rows + column;
      this.seats[rows + column] = column;
    }
  }

  /** The optimum when the rows add up to `sums`, or less if it gave up; infinite if there is no solution. */
  solve(sums: Float64Array): number {
    this.moveTo(sums);
    this.hopeless = -1;
    for (let left = MOST_PIVOTS_A_ROW * this.rows; left > 0; left--) {
      const line = this.worstLine();
      if (line < 0) break;
      const column = this.enteringColumn(line);
      if (column < 0) {
        this.hopeless = line;
        return Number.POSITIVE_INFINITY;
      }
      this.pivot(line, column);
    }
    return -this.levels[this.rows];
  }

  /** The proof of the last answer, checked against the program itself. Nothing if rounding has spoilt it. */
  prices(): Prices | undefined {
    const { rows, columns, tableau, seats, hopeless } = this;
    const provesInfeasible = hopeless >= 0;
    const line = provesInfeasible ? hopeless : rows;
    const sign = provesInfeasible ? Math.sign(this.levels[line]) : -1;
    const values = new Float64Array(rows);
    for (let row = 0; row < rows; row++)
      values[row] = sign * (seats[row] >= 0 ? tableau[line * columns + seats[row]] : Number(~seats[row] === line));
    for (const { cost, terms } of this.program.variables) {
      let price = 0;
      for (let i = 0; i < terms.length; i++) price += values[terms[i][0]] * terms[i][1];
      if (price > (provesInfeasible ? 0 : cost) + 100 * DUST) return undefined;
    }
    return { values, provesInfeasible };
  }

  private moveTo(sums: Float64Array): void {
    const { rows, columns, tableau, levels, seats } = this;
    for (let row = 0; row < rows; row++) {
      const change = sums[row] - this.sums[row];
      if (change === 0) continue;
      this.sums[row] = sums[row];
      const seat = seats[row];
      if (seat < 0) levels[~seat] += change;
      else for (let line = 0; line <= rows; line++) levels[line] += change * tableau[line * columns + seat];
    }
  }

  /** The line whose variable is furthest out of its bounds; -1 at the optimum. */
  private worstLine(): number {
    const { rows, basic, levels } = this;
    let worst = -1;
    let most = TOLERANCE;
    for (let line = 0; line < rows; line++) {
      const excess = basic[line] < rows ? Math.abs(levels[line]) : -levels[line];
      if (excess <= most) continue;
      worst = line;
      most = excess;
    }
    return worst;
  }

  /** The variable that mends a line and leaves no reduced cost negative. */
  private enteringColumn(line: number): number {
    const { rows, columns, tableau, nonbasic } = this;
    const sign = Math.sign(this.levels[line]);
    let best = -1;
    let least = Number.POSITIVE_INFINITY;
    for (let column = 0; column < columns; column++) {
      const factor = sign * tableau[line * columns + column];
      if (factor < TOLERANCE || nonbasic[column] < rows) continue;
      const ratio = tableau[rows * columns + column] / factor;
      if (ratio >= least - DUST) continue;
      best = column;
      least = ratio;
    }
    return best;
  }

  /** Tableaus of nets stay sparse, so only the filled cells of the line and the column are worked on. */
  private pivot(line: number, column: number): void {
    const { rows, columns, tableau, levels, filled, basic, nonbasic, seats } = this;
    const start = line * columns;
    const scale = 1 / tableau[start + column];
    tableau[start + column] = 1;
    let count = 0;
    for (let at = 0; at < columns; at++) {
      if (tableau[start + at] === 0) continue;
      tableau[start + at] *= scale;
      filled[count++] = at;
    }
    levels[line] *= scale;
    for (let other = 0, first = 0; other <= rows; other++, first += columns) {
      const factor = tableau[first + column];
      if (factor === 0 || other === line) continue;
      tableau[first + column] = 0;
      for (let i = 0; i < count; i++) {
        const value = tableau[first + filled[i]] - factor * tableau[start + filled[i]];
        tableau[first + filled[i]] = Math.abs(value) < DUST ? 0 : value;
      }
      levels[other] -= factor * levels[line];
    }
    const leaving = basic[line];
    basic[line] = nonbasic[column];
    nonbasic[column] = leaving;
    seats[basic[line]] = ~line;
    seats[leaving] = column;
  }
}
