export { Rework } from './rework.js';
