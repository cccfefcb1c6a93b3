// Graphviz gives an edge a point in every layer that it crosses, and its time grows with about the square of their
// number. Counting them first makes a budget that gives the same picture on every machine.

/** An edge between two nodes, by their indices. */
type Link = readonly [from: number, to: number];

/** About five seconds of layout. */
const MOST_CROSSED_LAYERS = 7000;
const SWEEPS = 8;

/** Whether Graphviz can lay the graph out in good time. Labels on edges make it several times dearer. */
export function withinBudget(nodes: number, links: readonly Link[], labelled = false): boolean {
  const order = new Int32Array(nodes);
  for (const [at, node] of depthFirst(neighbours(nodes, links)).entries()) order[node] = at;
  const forward = links
    .filter(([from, to]) => from !== to)
    .map(([from, to]) => (order[from] < order[to] ? [from, to] : [to, from]))
    .sort(([a], [b]) => order[a] - order[b]);
  const layer = new Int32Array(nodes);
  for (const [from, to] of forward) layer[to] = Math.max(layer[to], layer[from] + 1);
  const crossed = forward.reduce((sum, [from, to]) => sum + layer[to] - layer[from], 0);
  return crossed * (labelled ? 3.5 : 1) <= MOST_CROSSED_LAYERS;
}

/**
 * For a graph that would take Graphviz too long, each node's layer and its offset from the layer's middle; otherwise
 * nothing. Layers go by the distance from a source, and nodes move to the mean of their neighbours (Sugiyama, 1981).
 */
export function quickLayout(nodes: number, links: readonly Link[]): { layer: number; offset: number }[] | undefined {
  return withinBudget(nodes, links) ? undefined : layered(nodes, links);
}

export function layered(nodes: number, links: readonly Link[]): { layer: number; offset: number }[] {
  const places = Array.from({ length: nodes }, () => ({ layer: 0, offset: 0 }));
  const around = neighbours(nodes, [...links, ...links.map(([from, to]): Link => [to, from])]);
  const layers = breadthFirst(neighbours(nodes, links), Math.ceil(Math.sqrt(nodes) * 1.5));
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const [layer, members] of layers.entries()) {
      const pull = (node: number) =>
        around[node].reduce((sum, other) => sum + places[other].offset, 0) / (around[node].length || 1);
      const sorted = members.map((node) => ({ node, pull: pull(node) })).sort((a, b) => a.pull - b.pull);
      for (const [at, { node }] of sorted.entries()) places[node] = { layer, offset: at - (members.length - 1) / 2 };
    }
  }
  return places;
}

function neighbours(nodes: number, links: readonly Link[]): number[][] {
  const lists = Array.from({ length: nodes }, (): number[] => []);
  for (const [from, to] of links) lists[from].push(to);
  return lists;
}

/** The nodes in reverse postorder, in which only the edges that close a cycle run backwards. */
function depthFirst(next: readonly number[][]): number[] {
  const followed = new Int32Array(next.length).fill(-1);
  const finished: number[] = [];
  for (const root of next.keys()) {
    for (const path = followed[root] < 0 ? [root] : []; path.length > 0; ) {
      const node = path[path.length - 1];
      const child = next[node][++followed[node]];
      if (child === undefined) finished.push(path.pop() as number);
      else if (followed[child] < 0) path.push(child);
    }
  }
  return finished.reverse();
}

/** Layers of at most `widest` nodes. */
function breadthFirst(next: readonly number[][], widest: number): number[][] {
  const targets = new Set(next.flat());
  const seen = new Set<number>();
  const layers: number[][] = [];
  const sources = [...next.keys()].filter((node) => !targets.has(node));
  for (const roots of [sources, ...[...next.keys()].map((node) => [node])]) {
    for (let front = roots.filter((node) => !seen.has(node)); front.length > 0; ) {
      for (const node of front) seen.add(node);
      for (let at = 0; at < front.length; at += widest) layers.push(front.slice(at, at + widest));
      front = [...new Set(front.flatMap((node) => next[node]))].filter((node) => !seen.has(node));
    }
  }
  return layers;
}
