/** @experimental */
/** @internal */
export { type Cause, Causes, causesOfSlowness, slowShareWith } from './causes.js';
