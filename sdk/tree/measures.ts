import type { ProcessTree } from './process-tree.js';

/** The least and the greatest number of activities; `max` is infinite where a loop can repeat one. */
export interface LengthRange {
  readonly min: number;
  readonly max: number;
}

/** The number of levels; a lone leaf has 1. */
export function treeHeight(tree: ProcessTree): number {
  return tree.reduce<number>((_, heights) => 1 + heights.reduce((a, b) => Math.max(a, b), 0));
}

/** The leaves from left to right, tau too. */
export function treeLeaves(tree: ProcessTree): ProcessTree[] {
  return tree.bottomUp().filter((node) => node.operator === null);
}

/** How short and how long the tree's traces can be. */
export function traceLength(tree: ProcessTree): LengthRange {
  return tree.reduce(lengthFromChildren);
}

/** A node's range of lengths, given those of its children. */
export function lengthFromChildren({ operator, label }: ProcessTree, children: readonly LengthRange[]): LengthRange {
  if (operator === null) return label === null ? { min: 0, max: 0 } : { min: 1, max: 1 };
  return children.reduce((a, b) => {
    if (operator === 'loop') return { min: a.min, max: a.max + b.max > 0 ? Number.POSITIVE_INFINITY : 0 };
    if (operator === 'choice') return { min: Math.min(a.min, b.min), max: Math.max(a.max, b.max) };
    return { min: operator === 'or' ? Math.min(a.min, b.min) : a.min + b.min, max: a.max + b.max };
  });
}
