/** @experimental */
export { type Cause, Causes, causesOfSlowness, slowShareWith } from './causes.js';
