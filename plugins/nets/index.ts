export { silenceLabels } from './silence.js';
export { NetSummary } from './summary.js';
