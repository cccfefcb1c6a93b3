export { CrossValidation, type Fold } from './cross-validation.js';
export { Evaluation, Measure } from './evaluation.js';
/** @experimental */
export { mineNet } from './mine-net.js';
/** @experimental */
export { quickPrecision } from './precision.js';
