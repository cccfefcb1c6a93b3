export { CrossValidation, type Fold } from './cross-validation.js';
export { Evaluation, Measure } from './evaluation.js';
/** @internal */
export { mineNet } from './mine-net.js';
/** @internal */
export { quickPrecision } from './precision.js';
