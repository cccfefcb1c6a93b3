// Draws a graph whose nodes are pinned to a grid. It takes a millisecond or so, and nodes never move.
import { SluiceError } from '../../sdk/plugin/errors.js';
import type { Graph, GraphEdge, GraphNode } from '../../sdk/view/graph.js';
import { escapeMarkup } from '../../sdk/view/markup.js';
import {
  BOX_HEIGHT,
  BOX_WIDTH,
  type Box,
  COLUMN_WIDTH,
  type Point,
  pointOn,
  ROW_HEIGHT,
  type Route,
  routeEdges,
} from './grid-routes.js';
import { rounded } from './scale.js';

const RADIUS = 14;
const LINE_LENGTH = 22;
/** Where along its edge a label is tried. */
const LABEL_PLACES = [0.5, 0.38, 0.62, 0.27, 0.73, 0.18, 0.82];

const share = (weight = 0): number => Math.min(1, Math.max(0, weight || 0));
const title = (text?: string): string => (text ? `<title>${escapeMarkup(text)}</title>` : '');
const pair = ([x, y]: Point): string => `${rounded(x)},${rounded(y)}`;
const colourClass = ({ tone, series }: GraphNode | GraphEdge): string =>
  escapeMarkup(tone ?? (series === undefined ? '' : `series series-${series % 8}`));
const isRound = ({ shape }: GraphNode): boolean => shape === 'circle' || shape === 'ring';

export function gridSvg(graph: Graph): string {
  const ranksOf = (axis: 'row' | 'column'): number[] =>
    [...new Set(graph.nodes.map(({ at }) => at?.[axis] ?? 0))].sort((a, b) => a - b);
  const [rows, columns] = [ranksOf('row'), ranksOf('column')];
  const boxes = new Map(
    graph.nodes.map((node): [string, Box] => {
      const [row, column] = [rows.indexOf(node.at?.row ?? 0), columns.indexOf(node.at?.column ?? 0)];
      const [halfWidth, halfHeight] = isRound(node) ? [RADIUS, RADIUS] : [BOX_WIDTH / 2, BOX_HEIGHT / 2];
      return [
        node.id,
        { row, column, x: (column + 0.7) * COLUMN_WIDTH, y: (row + 0.5) * ROW_HEIGHT, halfWidth, halfHeight },
      ];
    }),
  );
  const stranger = graph.edges.flatMap(({ from, to }) => [from, to]).find((id) => !boxes.has(id));
  if (stranger !== undefined)
    throw new SluiceError(`An edge of the drawing names "${stranger}", which is not one of its nodes.`);
  const routes = routeEdges(graph, boxes);
  const filled = [...boxes.values()].map(({ x, y, halfWidth, halfHeight }) => [x, y, halfWidth, halfHeight]);
  const edges = graph.edges.map((edge, index) => edgeSvg(edge, index, routes[index], filled));
  const nodes = graph.nodes.map((node, index) => nodeSvg(node, index, boxes.get(node.id) as Box));
  const size = `${rounded((columns.length + 0.4) * COLUMN_WIDTH)} ${rows.length * ROW_HEIGHT}`;
  // Earlier edges matter more, so they lie on top.
  return `<svg viewBox="0 0 ${size}"><g class="graph pinned" text-anchor="middle">${edges.reverse().join('')}${nodes.join('')}</g></svg>`;
}

function nodeSvg(node: GraphNode, index: number, { x, y, halfWidth, halfHeight }: Box): string {
  const { label = '', details = [], weight, tooltip } = node;
  const [left, top] = [rounded(x - halfWidth), y - halfHeight];
  const outline = isRound(node)
    ? `<ellipse cx="${rounded(x)}" cy="${y}" rx="${RADIUS}" ry="${RADIUS}"/>`
    : `<path d="M${left + 7} ${top}h${BOX_WIDTH - 14}q7 0 7 7v${BOX_HEIGHT - 14}q0 7 -7 7h-${BOX_WIDTH - 14}q-7 0 -7 -7v-${BOX_HEIGHT - 14}q0 -7 7 -7z"/>`;
  const names = twoLines(label);
  const lines = [...names, ...details.slice(0, 1)].map((text, at, { length }) => {
    const fit =
      text.length > (text === text.toUpperCase() ? 17 : 21)
        ? ` textLength="${BOX_WIDTH - 12}" lengthAdjust="spacingAndGlyphs"`
        : '';
    const place = `x="${rounded(x)}" y="${rounded(y + 4.5 + (at - (length - 1) / 2) * (length > 2 ? 14 : 17))}"`;
    return `<text ${place}${at < names.length ? fit : ' class="detail"'}>${escapeMarkup(text)}</text>`;
  });
  const classes = `node shade-${Math.round(share(weight) * 4)} ${colourClass(node)}`;
  return `<g class="${classes}" data-node="${index}">${title(tooltip ?? label)}${outline}${lines.join('')}</g>`;
}

function twoLines(label: string): string[] {
  const text = label.replace(/\s+/g, ' ').trim();
  const lines = text.match(new RegExp(`\\S.{0,${LINE_LENGTH - 1}}(?= |$)|\\S{1,${LINE_LENGTH}}`, 'gu')) ?? [];
  return lines.length > 2 ? [lines[0] as string, `…${[...text].slice(1 - LINE_LENGTH).join('')}`] : lines;
}

/** `filled` has the centre and half the size of all that a label must not cover. This adds the edge's own. */
function edgeSvg(edge: GraphEdge, index: number, route: Route, filled: number[][]): string {
  const { label, tone, weight, dashed, tooltip } = edge;
  const width = 1 + 4 * Math.sqrt(share(weight));
  const [tip, before] = [route[route.length - 1], route[route.length - 2]];
  const angle = Math.atan2(tip[1] - before[1], tip[0] - before[0]);
  const size = 5 + width * 1.3;
  const behind = (turn: number, length = size): Point => [
    tip[0] - length * Math.cos(angle + turn),
    tip[1] - length * Math.sin(angle + turn),
  ];
  // The line stops inside the arrowhead, so that a thick one does not blunt it.
  const [start, ...rest] = [...route.slice(0, -1), behind(0, size * 0.7)].map(pair);
  const line = `<path d="M${start}C${rest.join(' ')}" fill="none" stroke-width="${rounded(width)}"${dashed ? ' stroke-dasharray="4 4"' : ''}/>`;
  const head = `<polygon points="${[tip, behind(0.48), behind(-0.48)].map(pair).join(' ')}"/>`;
  const halfWidth = (label?.length ?? 0) * 3.4 + 2;
  const isFree = ([x, y]: Point): boolean =>
    filled.every(
      ([atX, atY, across, down]) => Math.abs(x - atX) >= halfWidth + across || Math.abs(y - atY) >= 7 + down,
    );
  const place = label && LABEL_PLACES.map((at) => pointOn(route, at)).find(isFree);
  if (place) filled.push([...place, halfWidth, 7]);
  const text = place ? `<text x="${rounded(place[0])}" y="${rounded(place[1] + 4)}">${escapeMarkup(label)}</text>` : '';
  const faint = weight !== undefined && weight < 0.03 && !tone ? ' faint' : '';
  return `<g class="edge ${colourClass(edge)}${faint}" data-edge="${index}">${title(tooltip)}${line}${head}${text}</g>`;
}
