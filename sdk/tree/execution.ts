// The life cycle of the nodes of a tree in one run:
// a node waits, is enabled, opens, and closes when its children are done.
import type { TreeNode } from './nodes.js';

/** Where a node is in a run. */
export type NodeState = 'future' | 'enabled' | 'open' | 'closed';

/** One node enters a state. */
export interface ExecutionStep {
  readonly node: TreeNode;
  readonly state: NodeState;
}

/** One random run of a subtree. Choices are even, and a loop goes round again half of the time. */
export function executeTree(root: TreeNode, random: () => number): ExecutionStep[] {
  const steps: ExecutionStep[] = [];
  const enabled: TreeNode[] = [];
  /** For each open node, the children still to enable, last first, and the number that are running. */
  const plans = new Map<TreeNode | null, { next: TreeNode[]; running: number }>();
  const pick = <T>(items: readonly T[]) => items[Math.floor(random() * items.length)];
  const enable = (node: TreeNode) => {
    steps.push({ node, state: 'enabled' });
    enabled.push(node);
  };
  enable(root);
  while (enabled.length > 0) {
    const [opened] = enabled.splice(Math.floor(random() * enabled.length), 1);
    steps.push({ node: opened, state: 'open' });
    const { children, tree } = opened;
    const chosen = tree.operator === 'choice' || tree.operator === 'or' ? pick(children) : children[0];
    const joins = () => tree.operator === 'parallel' || (tree.operator === 'or' && random() < 0.5);
    const first = children.filter((child) => child === chosen || joins());
    const next = tree.operator === 'sequence' ? children.slice(1).reverse() : [];
    if (tree.operator === 'loop') while (random() < 0.5) next.push(children[0], pick(children.slice(1)));
    plans.set(opened, { next, running: first.length });
    first.forEach(enable);
    for (let done = first.length === 0 ? opened : null; done; done = done.parent) {
      steps.push({ node: done, state: 'closed' });
      const plan = plans.get(done.parent);
      const following = plan?.next.pop();
      if (following) enable(following);
      if (!plan || following || --plan.running > 0) break;
    }
  }
  return steps;
}

/** The state of a node after these steps. */
export function stateAfter(steps: readonly ExecutionStep[], node: TreeNode): NodeState {
  return steps.findLast((step) => step.node === node)?.state ?? 'future';
}

/** The leaves that a run executes, in order, tau too. */
export function executedLeaves(steps: readonly ExecutionStep[]): TreeNode[] {
  return steps.flatMap(({ node, state }) => (state === 'open' && node.children.length === 0 ? node : []));
}

/** The trace of a run. */
export function executedLabels(steps: readonly ExecutionStep[]): string[] {
  return executedLeaves(steps).flatMap(({ tree }) => tree.label ?? []);
}
