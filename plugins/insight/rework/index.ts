/** @internal */
export { findRework, Rework } from './rework.js';
