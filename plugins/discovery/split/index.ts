/** @internal */
export { splitModel } from './split-miner.js';
