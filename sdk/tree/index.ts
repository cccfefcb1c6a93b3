export { type Operator, ProcessTree } from './process-tree.js';
