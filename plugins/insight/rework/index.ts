/** @experimental */
export { findRework, Rework } from './rework.js';
