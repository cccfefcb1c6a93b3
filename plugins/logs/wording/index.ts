/** @internal */
export { counted } from './counted.js';
