export { Evaluation, Measure } from './evaluation.js';
