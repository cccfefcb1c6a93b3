export { Evaluation, Measure } from './evaluation.js';
export { generalization, simplicity } from './measures.js';
export { precision } from './precision.js';
