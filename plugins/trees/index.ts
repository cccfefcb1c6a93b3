export { TreeSummary } from './summary.js';
