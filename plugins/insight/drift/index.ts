export { Drift, findDrift } from './drift.js';
