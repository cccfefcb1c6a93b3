export { readPtml, toPtml } from './ptml.js';
