export { type LinearModel, type LinearProgram, type LinearSolution, LinearSolver } from './linear-solver.js';
export { formatAlignment, type Move } from './moves.js';
export {
  type CostedNet,
  type Product,
  type ProductMove,
  runWithin,
  type SolutionRun,
  standardCost,
  synchronousProduct,
  traceNet,
} from './product.js';
export { type Diagnosis, type ReplayedCase, ReplayedLog, type ReplayedTrace } from './replayed-log.js';
