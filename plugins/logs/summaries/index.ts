export { listedVariants } from 'sluice-pm/sdk';
/** @internal */
export { type ActivityWork, Dfg, type DfgDetails, discoverDfg, type FollowsEdge } from './dfg.js';
export { LogSummary } from './summary.js';
export { Variants } from './variants.js';
