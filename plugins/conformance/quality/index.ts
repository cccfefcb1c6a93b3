export { CrossValidation, type Fold } from './cross-validation.js';
export { Evaluation, Measure } from './evaluation.js';
export { mineNet } from './mine-net.js';
export { quickPrecision } from './precision.js';
