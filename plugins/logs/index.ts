export { Dfg, type FollowsEdge } from './dfg.js';
export { listedVariants } from './listed-variants.js';
export { LogSummary } from './summary.js';
export { Variants } from './variants.js';
