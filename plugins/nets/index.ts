export { NetSummary } from './summary.js';
