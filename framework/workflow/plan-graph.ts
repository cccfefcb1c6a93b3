import { Graph, type GraphEdge, type GraphNode } from '../../sdk/view/graph.js';
import { needsOf, nodesOf, type Plan, type PlanNode } from './plan.js';

/** A plan as a drawing: a box for each step, and an arrow for each object that passes between two. */
export function planGraph({ nodes, branches, joins }: Plan): Graph {
  const boxes = new Map<string, GraphNode>();
  const edges: GraphEdge[] = [];
  const names = new Map(
    branches.flatMap(({ scope }) => scope.slots.map(({ source, name }) => [source, name] as const)),
  );
  for (const node of nodes) {
    const to = String(node.index);
    boxes.set(to, { id: to, label: node.text, tone: node.implied ? 'muted' : undefined });
    for (const [port, source] of Object.entries(node.inputs)) {
      if (!('value' in source)) continue;
      const id = `input ${names.get(source) ?? port}`;
      boxes.set(id, { id, label: names.get(source) ?? port, shape: 'diamond' });
      edges.push({ from: id, to, label: node.entry.inputs[port] });
    }
    const passed = Object.values(node.inputs).flatMap((source) => ('node' in source ? [source] : []));
    for (const { node: from, port } of passed)
      edges.push({ from: String(from.index), to, label: from.entry.outputs[port] });
    const others = joins.includes(node) ? branches.flatMap((branch) => branch.nodes) : needsOf(node);
    const covered = ancestorsOf([...others, ...passed.map((source) => source.node)]);
    const taken = Object.values(node.inputs).flatMap(nodesOf);
    for (const from of new Set(others)) {
      if (covered.has(from) || passed.some((source) => source.node === from)) continue;
      edges.push({ from: String(from.index), to, dashed: !taken.includes(from) && !joins.includes(node) });
    }
  }
  return new Graph([...boxes.values()], edges, { layout: 'down' });
}

function ancestorsOf(nodes: readonly PlanNode[]): Set<PlanNode> {
  const found = new Set(nodes.flatMap(needsOf));
  for (const node of found) for (const need of needsOf(node)) found.add(need);
  return found;
}
