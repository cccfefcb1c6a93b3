export { listedVariants } from 'sluice-pm/sdk';
export { Dfg, type FollowsEdge } from './dfg.js';
export { LogSummary } from './summary.js';
export { Variants } from './variants.js';
