export { readTpn } from './read-tpn.js';
export { toTpn } from './write-tpn.js';
