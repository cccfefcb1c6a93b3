export { Comparison } from './comparison.js';
