export { HighsSolver } from './highs.plugin.js';
