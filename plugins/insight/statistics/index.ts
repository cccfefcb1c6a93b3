export { Durations, quantiles, type Spread } from './durations.js';
export { holm, logChanceOfMore, rankSum } from './significance.js';
