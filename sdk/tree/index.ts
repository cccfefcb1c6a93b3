export {
  type ExecutionStep,
  executedLabels,
  executedLeaves,
  executeTree,
  type NodeState,
  stateAfter,
} from './execution.js';
export { foldTree, reduceTaus } from './fold.js';
export { type LengthRange, traceLength, treeHeight, treeLeaves } from './measures.js';
export { netToTree } from './net-tree.js';
export { ancestors, commonAncestor, nodeLengths, remainingLengths, type TreeNode, treeNodes } from './nodes.js';
export { parseTree } from './parse.js';
export { type Operator, ProcessTree } from './process-tree.js';
export { type TreePattern, treeRegex } from './regex.js';
export { binaryTree, sortTree, treesEqual } from './shape.js';
export { OPERATOR_SIGNS, treeGraph } from './tree-graph.js';
export { treeToNet } from './tree-net.js';
