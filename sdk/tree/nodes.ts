import { type LengthRange, lengthFromChildren } from './measures.js';
import type { ProcessTree } from './process-tree.js';

/** A subtree at its place in a whole tree. One subtree, such as tau, can stand at several. */
export interface TreeNode {
  readonly tree: ProcessTree;
  /** `null` for the root. */
  readonly parent: TreeNode | null;
  readonly children: readonly TreeNode[];
}

/** The nodes of a tree, each after its children; the root is the last. */
export function treeNodes(tree: ProcessTree): TreeNode[] {
  type Growing = { tree: ProcessTree; parent: TreeNode | null; children: TreeNode[] };
  const nodes: TreeNode[] = [];
  tree.reduce<Growing>((subtree, children) => {
    const node = { tree: subtree, parent: null, children };
    for (const child of children) child.parent = node;
    nodes.push(node);
    return node;
  });
  return nodes;
}

/** The nodes above one, nearest first, up to the root or up to `until`; none if `until` is not above it. */
export function ancestors(node: TreeNode, until?: TreeNode): TreeNode[] {
  const found: TreeNode[] = [];
  for (let above = node.parent; above; above = above.parent) {
    found.push(above);
    if (above === until) return found;
  }
  return until ? [] : found;
}

/** The lowest node that holds both, which may be one of them; `undefined` for nodes of two trees. */
export function commonAncestor(node: TreeNode, other: TreeNode): TreeNode | undefined {
  const above = new Set([other, ...ancestors(other)]);
  return [node, ...ancestors(node)].find((candidate) => above.has(candidate));
}

/** For each of `treeNodes(tree)`, how many activities it does. */
export function nodeLengths(nodes: readonly TreeNode[]): Map<TreeNode, LengthRange> {
  const lengths = new Map<TreeNode, LengthRange>();
  for (const node of nodes) {
    const children = node.children.flatMap((child) => lengths.get(child) ?? []);
    lengths.set(node, lengthFromChildren(node.tree, children));
  }
  return lengths;
}

const NONE: LengthRange = { min: 0, max: 0 };
const plus = (a: LengthRange, b: LengthRange): LengthRange => ({ min: a.min + b.min, max: a.max + b.max });

/** For each of `treeNodes(tree)`, how many activities complete the trace once it is done. Parallel branches count whole. */
export function remainingLengths(nodes: readonly TreeNode[]): Map<TreeNode, LengthRange> {
  const lengths = nodeLengths(nodes);
  const remaining = new Map(nodes.map((node) => [node, NONE]));
  for (const node of nodes.toReversed()) {
    const own = node.children.map((child) => lengths.get(child) ?? NONE);
    const [earlier, later] = [runningSums(own), runningSums(own.toReversed()).reverse()];
    const within = (index: number): LengthRange => {
      const { operator } = node.tree;
      if (operator === 'loop') return { min: index === 0 ? 0 : own[0].min, max: lengths.get(node)?.max ?? 0 };
      if (operator === 'sequence') return later[index + 1];
      const others = operator === 'choice' ? NONE : plus(earlier[index], later[index + 1]);
      return operator === 'or' ? { min: 0, max: others.max } : others;
    };
    for (const [index, child] of node.children.entries()) {
      remaining.set(child, plus(remaining.get(node) ?? NONE, within(index)));
    }
  }
  return remaining;
}

function runningSums(ranges: readonly LengthRange[]): LengthRange[] {
  const sums = [NONE];
  for (const range of ranges) sums.push(plus(sums[sums.length - 1], range));
  return sums;
}
