export { AlgebraicNet, type AlgebraicNetJson } from './nets/algebraic-net.js';
export { type Conjecture, InductiveProver } from './proving/prover.js';
export { NormalForm } from './rewriting/normal-form.js';
export { Specification } from './spec/specification.js';
