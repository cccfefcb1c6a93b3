/** @experimental */
export { splitModel } from './split-miner.js';
