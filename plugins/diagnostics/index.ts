export { annotatedLog, fittingCases } from './diagnostics.js';
