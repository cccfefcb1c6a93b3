/** @experimental */
export { Drift, findDrift } from './drift.js';
export { Trend } from './trend.js';
