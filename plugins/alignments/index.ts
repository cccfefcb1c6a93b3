export { type AlignOptions, alignLog } from './align-log.js';
export { type Alignment, type AlignmentSummary, Alignments, type Method, type Move } from './alignments.js';
export { type ActivityDeviations, countDeviations, type Deviations } from './deviations.js';
export type { Cost } from './problem.js';
