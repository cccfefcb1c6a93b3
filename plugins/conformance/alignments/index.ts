/** @internal */
export { alignLog } from './align-log.js';
export { type Alignment, type AlignmentSummary, Alignments, type Method } from './alignments.js';
/** @internal */
export { alignParts, callAlign } from './call-align.js';
export { type ActivityDeviations, countDeviations, type Deviations } from './deviations.js';
/** @internal */
export { LOG_STEP } from './problem.js';
