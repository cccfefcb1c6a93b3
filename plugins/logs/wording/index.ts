/** @experimental */
export { counted } from './counted.js';
