import { CANVAS_WIDTH, LEGIBLE_SCALE, MAX_HEIGHT } from './canvas.js';
import { Graph, type GraphLayout } from './graph.js';

const MAX_EDGES_TO_TURN = 400;
/** A node and the arrow after it take at least this much room. */
const LEAST_STEP = 45;

/** A page is long rather than wide, so a model that is too small to read from left to right is turned to run down. */
export async function legibleSvg(layout: GraphLayout, graph: Graph): Promise<string> {
  const { nodes, edges, directed } = graph;
  if (graph.layout !== 'right' || edges.length > MAX_EDGES_TO_TURN) return layout.toSvg(graph);
  const turn = () => layout.toSvg(new Graph(nodes, edges, { layout: 'down', directed }));
  // A layout is slow, so one that is plainly too wide is not tried.
  if (CANVAS_WIDTH / (longestChain(graph) * LEAST_STEP) < LEGIBLE_SCALE * 0.8) return turn();
  const svg = await layout.toSvg(graph);
  if (scaleOf(svg) >= LEGIBLE_SCALE * 0.8) return svg;
  const turned = await turn();
  return scaleOf(turned) > scaleOf(svg) ? turned : svg;
}

/** The most nodes that follow one another, without the edges that close a circle. */
function longestChain({ nodes, edges }: Graph): number {
  const lengths = new Map<string, number>();
  const lengthFrom = (id: string): number => {
    if (!lengths.has(id)) {
      lengths.set(id, 0);
      lengths.set(id, 1 + Math.max(0, ...edges.filter(({ from }) => from === id).map(({ to }) => lengthFrom(to))));
    }
    return lengths.get(id) as number;
  };
  return nodes.reduce((most, { id }) => Math.max(most, lengthFrom(id)), 0);
}

function scaleOf(svg: string): number {
  const [, , width, height] = (/viewBox="([^"]*)"/.exec(svg)?.[1] ?? '').split(/[\s,]+/).map(Number);
  return Math.min(CANVAS_WIDTH / width, MAX_HEIGHT / height);
}
