export { TreeRegex } from './regex.js';
export { TreeSummary } from './summary.js';
