import type { Monitor } from './context.js';
import type { Verdict } from './verdict.js';

/**
 * Decides statements about a model of some axioms. No prover can decide them all, so it always ends, and says
 * `unknown` where it has neither a proof nor a refutation.
 */
export interface Prover<Axioms, Model, Statement> {
  readonly axioms: Axioms;
  readonly model: Model;
  /** `maxSteps` bounds the search, in the prover's own unit; the same budget always gives the same answer. */
  prove(statement: Statement, maxSteps: number, monitor?: Monitor): Verdict;
}
