/** @internal */
export { Durations, quantiles, type Spread } from './durations.js';
/** @internal */
export { holm, logChanceOfMore, rankSum } from './significance.js';
