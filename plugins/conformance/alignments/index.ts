/** @experimental */
export { alignLog } from './align-log.js';
export { type Alignment, type AlignmentSummary, Alignments, type Method } from './alignments.js';
/** @experimental */
export { alignParts, callAlign } from './call-align.js';
export { type ActivityDeviations, countDeviations, type Deviations } from './deviations.js';
/** @experimental */
export { LOG_STEP } from './problem.js';
