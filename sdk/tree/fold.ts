import { type Operator, ProcessTree } from './process-tree.js';

/**
 * The same language with fewer nodes, and children in their order: an operator with one child gives way to it,
 * one inside another of its kind merges with it, and tau goes wherever it changes nothing.
 */
export function foldTree(tree: ProcessTree): ProcessTree {
  return tree.reduce<ProcessTree>((node, children) => {
    if (node.operator === null) return node;
    const kept = withoutIdleTaus(node.operator, merged(node.operator, children));
    return kept.length === 1 ? kept[0] : ProcessTree.of(node.operator, kept);
  });
}

/** The same language without needless tau: a subtree with no activity becomes one tau. Operators are not merged. */
export function reduceTaus(tree: ProcessTree): ProcessTree {
  return tree.reduce<ProcessTree>((node, children) => {
    if (node.operator === null) return node;
    const kept = withoutIdleTaus(node.operator, children);
    return kept.every((child) => child.isTau) ? ProcessTree.tau : ProcessTree.of(node.operator, kept);
  });
}

function merged(operator: Operator, children: readonly ProcessTree[]): ProcessTree[] {
  // Of a loop's children, only a loop in the body can merge: its ways back join the outer ones.
  const merges = (child: ProcessTree, index: number) => child.operator === operator && (operator !== 'loop' || !index);
  return children.reduce<ProcessTree[]>((all, child, index) => {
    if (merges(child, index)) return all.concat(child.children);
    all.push(child);
    return all;
  }, []);
}

function withoutIdleTaus(operator: Operator, children: readonly ProcessTree[]): ProcessTree[] {
  if (children.every((child) => child.isTau)) return [ProcessTree.tau];
  if (operator === 'sequence' || operator === 'parallel') return children.filter((child) => !child.isTau);
  const from = operator === 'loop' ? 1 : 0;
  const firstTau = children.findIndex((child, index) => index >= from && child.isTau);
  return children.filter((child, index) => index <= firstTau || index < from || !child.isTau);
}
