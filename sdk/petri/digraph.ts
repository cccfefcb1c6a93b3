/** A directed graph on the numbers from 0: the successors of each. */
export type Adjacency = readonly (readonly number[])[];

/** The strongly connected components, each after all that it leads to. Tarjan (1972), without recursion. */
export function strongComponents(successors: Adjacency): number[][] {
  const size = successors.length;
  const [order, low, nextEdge] = [new Int32Array(size), new Int32Array(size), new Int32Array(size)];
  const components: number[][] = [];
  const open: number[] = [];
  let visited = 0;
  for (let root = 0; root < size; root++) {
    const path = order[root] === 0 ? [root] : [];
    while (path.length > 0) {
      const node = path[path.length - 1];
      if (order[node] === 0) {
        order[node] = low[node] = ++visited;
        open.push(node);
      }
      if (nextEdge[node] < successors[node].length) {
        const next = successors[node][nextEdge[node]];
        if (order[next] === 0) path.push(next);
        else low[node] = Math.min(low[node], low[successors[node][nextEdge[node]++]]);
        continue;
      }
      path.pop();
      if (low[node] !== order[node]) continue;
      const component = open.splice(open.lastIndexOf(node));
      for (const member of component) low[member] = size + 1;
      components.push(component);
    }
  }
  return components;
}

/** The nodes that a path leads to from any of `starts`, these included. */
export function reachableFrom(successors: Adjacency, starts: Iterable<number>): Set<number> {
  const reached = new Set(starts);
  for (const node of reached) for (const next of successors[node]) reached.add(next);
  return reached;
}

/** The same graph with every edge turned round. */
export function reversed(successors: Adjacency): number[][] {
  const predecessors = successors.map((): number[] => []);
  for (let from = 0; from < successors.length; from++) for (const to of successors[from]) predecessors[to].push(from);
  return predecessors;
}

/** The groups of `nodes` that hang together by edges among them, in either direction. Each group is ascending. */
export function weakComponents(successors: Adjacency, nodes: Iterable<number> = successors.keys()): number[][] {
  const predecessors = reversed(successors);
  const left = new Set(nodes);
  const components: number[][] = [];
  for (const root of left) {
    left.delete(root);
    const component = [root];
    for (const node of component) {
      for (const next of successors[node]) if (left.delete(next)) component.push(next);
      for (const next of predecessors[node]) if (left.delete(next)) component.push(next);
    }
    components.push(component.sort((a, b) => a - b));
  }
  return components;
}
