export { timeWindow } from './conditions.js';
