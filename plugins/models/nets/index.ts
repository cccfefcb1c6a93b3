export { Fragments } from './fragments.js';
export { markingOf } from './marking-text.js';
/** @experimental */
export { matchLabels } from './match-labels.js';
export { silenceLabels } from './silence.js';
export { NetSummary } from './summary.js';
export { Traces } from './traces.js';
