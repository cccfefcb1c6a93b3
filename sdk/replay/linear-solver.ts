import { type ServiceToken, serviceToken } from '../plugin/services.js';

/** Minimise the total cost of variables that are at least 0, such that each row adds up to a value. */
export interface LinearProgram {
  readonly rows: number;
  readonly variables: readonly {
    readonly cost: number;
    /** Its factors in the rows where it occurs, each row once. */
    readonly terms: readonly (readonly [row: number, factor: number])[];
  }[];
}

/** An optimum of a linear program. */
export interface LinearSolution {
  readonly cost: number;
  /** By variable. */
  readonly values: Float64Array;
}

/** A program inside a solver. Each call starts from the solution before, so a small change is solved quickly. */
export interface LinearModel {
  /** The optimum when the rows add up to these values; `unknown` if the solver failed. */
  solve(sums: Float64Array): LinearSolution | 'infeasible' | 'unknown';
  /** Frees the solver's memory. */
  dispose(): void;
}

/** Solves linear programs. */
export interface LinearSolver {
  /** Loads the solver, and gives the function that hands it a program. */
  load(): Promise<(program: LinearProgram) => LinearModel>;
}

/** The token of the linear solver service. */
export const LinearSolver: ServiceToken<LinearSolver> = serviceToken('linear-solver');
