import { foldTree } from './fold.js';
import { ProcessTree } from './process-tree.js';

/** The same language, with the children of each choice, parallel and or, and a loop's ways back, in a fixed order. */
export function sortTree(tree: ProcessTree): ProcessTree {
  return tree.reduce<ProcessTree>((node, children) => {
    if (node.operator === null) return node;
    const fixed = node.operator === 'sequence' ? children.length : node.operator === 'loop' ? 1 : 0;
    return ProcessTree.of(node.operator, children.slice(0, fixed).concat(children.slice(fixed).sort(compareTrees)));
  });
}

/** Whether two trees are the same after folding, whatever the order of children where it means nothing. */
export function treesEqual(tree: ProcessTree, other: ProcessTree): boolean {
  return compareTrees(normalForm(tree), normalForm(other)) === 0;
}

/** The same language, with exactly two children under every operator. */
export function binaryTree(tree: ProcessTree): ProcessTree {
  return withOneWayBack(tree).reduce<ProcessTree>((node, children) => {
    const { operator } = node;
    return operator === null ? node : children.reduceRight((right, left) => ProcessTree.of(operator, [left, right]));
  });
}

function withOneWayBack(tree: ProcessTree): ProcessTree {
  return tree.reduce<ProcessTree>((node, children) => {
    if (node.operator === null) return node;
    const many = node.operator === 'loop' && children.length > 2;
    return ProcessTree.of(node.operator, many ? [children[0], ProcessTree.of('choice', children.slice(1))] : children);
  });
}

function normalForm(tree: ProcessTree): ProcessTree {
  return sortTree(foldTree(withOneWayBack(foldTree(tree))));
}

/** Activities come first, by name; then tau; then operators. */
function compareTrees(left: ProcessTree, right: ProcessTree): number {
  const keyOf = ({ operator, label }: ProcessTree) => (label !== null ? `0${label}` : operator ? `2${operator}` : '1');
  const pending = [[left, right]];
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const [a, b] = pair;
    if (keyOf(a) !== keyOf(b)) return keyOf(a) < keyOf(b) ? -1 : 1;
    if (a.children.length !== b.children.length) return a.children.length - b.children.length;
    for (let i = a.children.length - 1; i >= 0; i--) pending.push([a.children[i], b.children[i]]);
  }
  return 0;
}
