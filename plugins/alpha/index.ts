export { discoverAlphaNet } from './alpha.js';
