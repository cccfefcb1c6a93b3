import { Graph, type GraphLayout } from '../graph.js';
import { CANVAS_WIDTH, LEGIBLE_SCALE, MAX_HEIGHT } from './canvas.js';

const MAX_EDGES_TO_TURN = 400;

/** A page is long rather than wide, so a model that is too small to read from left to right is turned to run down. */
export async function legibleSvg(layout: GraphLayout, graph: Graph): Promise<string> {
  const svg = await layout.toSvg(graph);
  const { nodes, edges, directed } = graph;
  if (graph.layout !== 'right' || edges.length > MAX_EDGES_TO_TURN || scaleOf(svg) >= LEGIBLE_SCALE * 0.8) return svg;
  const turned = await layout.toSvg(new Graph(nodes, edges, { layout: 'down', directed }));
  return scaleOf(turned) > scaleOf(svg) ? turned : svg;
}

function scaleOf(svg: string): number {
  const [, , width, height] = (/viewBox="([^"]*)"/.exec(svg)?.[1] ?? '').split(/[\s,]+/).map(Number);
  return Math.min(CANVAS_WIDTH / width, MAX_HEIGHT / height);
}
