export { foldTree, reduceTaus } from './fold.js';
export { type LengthRange, traceLength, treeHeight, treeLeaves } from './measures.js';
export { type Operator, ProcessTree } from './process-tree.js';
export { OPERATOR_SIGNS, treeGraph } from './tree-graph.js';
export { treeToNet } from './tree-net.js';
