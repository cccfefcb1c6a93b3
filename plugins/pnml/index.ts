export { readPnml } from './read-pnml.js';
export { toPnml } from './write-pnml.js';
