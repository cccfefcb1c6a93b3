export { LogSummary } from './summary.js';
