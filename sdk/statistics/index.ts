export { quantiles } from './durations.js';
export { holm, logChanceOfMore, rankSum } from './significance.js';
