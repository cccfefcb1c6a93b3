/** @experimental */
export { type Cause, Causes, causesOfSlowness } from './causes.js';
