export { type CostSum, Costs } from './costs.js';
