import { Graph, type GraphEdge, type GraphNode } from '../view/graph.js';
import type { Operator, ProcessTree } from './process-tree.js';

/** How each operator is drawn, and what it means. */
export const OPERATOR_SIGNS: Readonly<Record<Operator, { readonly sign: string; readonly meaning: string }>> = {
  sequence: { sign: '→', meaning: 'in order' },
  choice: { sign: '×', meaning: 'one of them' },
  parallel: { sign: '+', meaning: 'all, in any order' },
  loop: { sign: '↺', meaning: 'do, then redo and do again' },
  or: { sign: '∨', meaning: 'one or more, in any order' },
};

/** Draws a tree from the top down. Where the order of children matters, their edges say it. */
export function treeGraph(tree: ProcessTree): Graph {
  const nodes: GraphNode[] = [];
  const edges: GraphEdge[] = [];
  tree.reduce<string>((node, children) => {
    const id = `n${nodes.length}`;
    nodes.push({ id, ...lookOf(node) });
    for (const [index, to] of children.entries()) edges.push({ from: id, to, label: roleOf(node, index) });
    return id;
  });
  return new Graph(nodes, edges, { layout: 'down' });
}

function lookOf({ operator, label }: ProcessTree): Omit<GraphNode, 'id'> {
  if (operator === null) return label === null ? { shape: 'bar', label: '', tooltip: 'silent' } : { label };
  const { sign, meaning } = OPERATOR_SIGNS[operator];
  return { shape: 'circle', label: sign, tooltip: `${operator}: ${meaning}` };
}

function roleOf({ operator }: ProcessTree, index: number): string {
  if (operator === 'loop') return index === 0 ? 'do' : 'redo';
  return operator === 'sequence' ? String(index + 1) : '';
}
