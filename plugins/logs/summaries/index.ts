export { listedVariants } from 'sluice-pm/sdk';
/** @experimental */
export { type ActivityWork, Dfg, type DfgDetails, discoverDfg, type FollowsEdge } from './dfg.js';
/** @experimental */
export { type LongWaits, longWaits, type PathWait } from './long-waits.js';
/** @experimental */
export { type Cell, packCells, SCREEN } from './pack-cells.js';
export { LogSummary } from './summary.js';
export { Variants } from './variants.js';
