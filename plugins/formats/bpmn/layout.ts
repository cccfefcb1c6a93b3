// Places a diagram with Graphviz. bpmn-auto-layout 1.3 was tried, and throws on some nested loops and choices.
import { quickLayout } from 'sluice-pm/plugins/drawing';
import type { Edge, Node } from './diagram.js';

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** The bounds of each node and the waypoints of each edge, in the order given. */
export interface Layout {
  readonly bounds: readonly (Point & { readonly width: number; readonly height: number })[];
  readonly waypoints: readonly (readonly Point[])[];
}

interface Drawn {
  readonly bb: string;
  readonly objects: readonly { readonly pos: string }[];
  readonly edges: readonly { readonly id: string; readonly pos: string }[];
}

const POINTS_PER_INCH = 72;
const MARGIN = 80;

/** The sizes that modelling tools give their shapes. */
function shapeOf({ kind }: Node) {
  if (kind === 'Task') return { shape: 'box', width: 100, height: 80 };
  return kind.endsWith('Event')
    ? { shape: 'circle', width: 36, height: 36 }
    : { shape: 'diamond', width: 50, height: 50 };
}

export async function layOut(nodes: readonly Node[], edges: readonly Edge[]): Promise<Layout> {
  const numbers = new Map(nodes.map((node, index) => [node, index]));
  const places = quickLayout(
    nodes.length,
    edges.map(({ from, to }) => [numbers.get(from) ?? 0, numbers.get(to) ?? 0]),
  );
  const effort = places ? 'layout=nop splines=line' : edges.length > 300 ? 'nslimit=2 mclimit=0.3' : '';
  const position = (index: number) =>
    places ? ` pos="${places[index].layer * 220},${places[index].offset * 120}"` : '';
  const dot = [
    `digraph { rankdir=LR splines=polyline nodesep=0.55 ranksep=0.7 ${effort} node [label="" fixedsize=true] edge [dir=none]`,
    ...nodes
      .map(shapeOf)
      .map(
        ({ shape, width, height }, index) =>
          `${index} [shape=${shape} width=${width / POINTS_PER_INCH} height=${height / POINTS_PER_INCH}${position(index)}]`,
      ),
    ...edges.map(({ from, to }, index) => `${numbers.get(from)} -> ${numbers.get(to)} [id=${index}]`),
    '}',
  ];
  const viz = await (await import('@viz-js/viz')).instance();
  const drawn = JSON.parse(viz.renderString(dot.join('\n'), { format: 'json0' })) as Drawn;
  const top = Number(drawn.bb.split(',')[3]);
  const pointOf = (text: string): Point => {
    const [x, y] = text.split(',').map(Number);
    return { x: Math.round(x) + MARGIN, y: Math.round(top - y) + MARGIN };
  };
  const bounds = nodes.map(shapeOf).map(({ width, height }, index) => {
    const { x, y } = pointOf(drawn.objects[index].pos);
    return { x: x - width / 2, y: y - height / 2, width, height };
  });
  // An edge comes as curves with two control points each, and those of a polyline are straight.
  const waypoints = drawn.edges
    .toSorted((a, b) => Number(a.id) - Number(b.id))
    .map(({ pos }) =>
      pos
        .split(' ')
        .filter((_, at) => at % 3 === 0)
        .map(pointOf)
        .filter(isCorner),
    );
  return { bounds, waypoints };
}

function isCorner({ x, y }: Point, at: number, all: readonly Point[]): boolean {
  const [before, after] = [all[at - 1], all[at + 1]];
  return !before || !after || !((before.y === y && after.y === y) || (before.x === x && before.y === y));
}
