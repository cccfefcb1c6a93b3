// Writes a graph in Graphviz's DOT language. Nodes are named by position, so users' text occurs only in labels.
import { printable } from 'sluice-pm/experimental';
import { type Graph, type GraphEdge, type GraphNode, SluiceError, type Tone } from 'sluice-pm/sdk';

type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

const INK = '#1c2430';
const LINE = '#66738a';
const SHADES = ['#ffffff', '#e6effb', '#cbdef7', '#a9c8f1', '#86b1ea'];
const TONES: Readonly<Record<Tone, { line: string; fill: string }>> = {
  good: { line: '#1a7345', fill: '#e0f3e8' },
  warning: { line: '#8f5a00', fill: '#fdf0d3' },
  bad: { line: '#b3261e', fill: '#fce4e2' },
  muted: { line: '#98a2b3', fill: '#f2f4f7' },
};
/** The colours of categories, as the report's charts have them. */
const SERIES = ['#2f74d0', '#d9730d', '#12916b', '#b8479b', '#7a5cd6', '#c73a32', '#8a7a00', '#8c96a6'];
const SHAPES: Readonly<Record<NonNullable<GraphNode['shape']>, Attributes>> = {
  box: { shape: 'box', style: 'filled,rounded', height: 0.4, margin: '0.13,0.06' },
  ellipse: { shape: 'ellipse', height: 0.4, margin: '0.04,0.02' },
  circle: { shape: 'circle', width: 0.28, margin: 0 },
  ring: { shape: 'doublecircle', width: 0.24, margin: 0 },
  diamond: { shape: 'diamond', width: 0.45, height: 0.45, margin: 0 },
  bar: { shape: 'box', width: 0.1, height: 0.34, margin: 0 },
};
const LYING_BAR: Attributes = { width: 0.34, height: 0.1, fixedsize: true };
const LINE_LENGTH = 22;
const MAX_LABEL_LENGTH = 160;
/** From this many edges, the layout takes short cuts. */
const LARGE = 300;

/** With `positions`, in points, the nodes stay there and the edges are straight. */
export function toDot(graph: Graph, positions?: readonly (readonly [x: number, y: number])[]): string {
  const names = new Map(graph.nodes.map(({ id }, index) => [id, `n${index}`]));
  const nameOf = (id: string): string => {
    if (!names.has(id)) throw new SluiceError(`An edge of the drawing names "${id}", which is not one of its nodes.`);
    return names.get(id) as string;
  };
  const layout: Attributes = positions
    ? { layout: 'nop', splines: 'line' }
    : graph.layout === 'free'
      ? { layout: 'neato', overlap: 'scale', splines: graph.edges.length < LARGE, sep: '+8' }
      : { rankdir: graph.layout === 'right' ? 'LR' : 'TB', nodesep: 0.22, ranksep: 0.26 };
  const effort = graph.edges.length >= LARGE ? { nslimit: 2, mclimit: 0.3 } : {};
  const font = { fontname: 'Helvetica', fontcolor: INK, color: LINE };
  return [
    `${graph.directed ? 'digraph' : 'graph'} {`,
    `  graph ${list({ ...layout, ...effort, bgcolor: 'white', pad: 0.15 })}`,
    `  node ${list({ ...font, fontsize: 12, style: 'filled' })}`,
    `  edge ${list({ ...font, fontsize: 10, arrowsize: 0.6 })}`,
    ...graph.nodes.map(
      (node, index) =>
        `  n${index} ${list({ ...nodeAttributes(node), pos: positions?.[index].join(), ...(graph.layout === 'down' && node.shape === 'bar' && LYING_BAR) })}`,
    ),
    ...graph.edges.map(
      (edge, index) =>
        `  ${nameOf(edge.from)} ${graph.directed ? '->' : '--'} ${nameOf(edge.to)} ${list(edgeAttributes(edge, index))}`,
    ),
    '}\n',
  ].join('\n');
}

function nodeAttributes({ label = '', details = [], shape = 'box', tone, series, weight = 0 }: GraphNode): Attributes {
  const shade = Math.round(share(weight) * (SHADES.length - 1));
  const lines = [...wrapped(label), ...details.flatMap((detail) => wrapped(detail, LINE_LENGTH * 2))];
  const colours = tone && TONES[tone];
  const line = lineColour(tone, series);
  const inside =
    shape === 'box' ||
    shape === 'ellipse' ||
    (shape !== 'bar' && lines.length <= 1 && [...(lines[0] ?? '')].length <= 12);
  return {
    ...SHAPES[shape],
    ...(shape === 'box' && { width: widthOf(lines) }),
    label: inside ? lines.join('\n') : '',
    xlabel: inside || lines.length === 0 ? undefined : lines.join('\n'),
    class: [shape, `shade-${shade}`, colourClass(tone, series)].filter(Boolean).join(' '),
    fillcolor: shape === 'bar' ? (line ?? INK) : (colours?.fill ?? SHADES[shade]),
    color: line,
    penwidth: line && tone !== 'muted' ? 2 : undefined,
  };
}

function edgeAttributes({ label, tone, series, weight, dashed }: GraphEdge, index: number): Attributes {
  return {
    id: `e${index}`,
    label: label ? ` ${wrapped(label).join('\n')} ` : undefined,
    class: colourClass(tone, series),
    color: lineColour(tone, series),
    style: dashed ? 'dashed' : undefined,
    penwidth: weight === undefined ? undefined : (0.8 + 3.4 * share(weight)).toFixed(1),
    weight: weight === undefined ? undefined : 1 + Math.round(20 * share(weight)),
  };
}

/** A tone is a judgement, and so it wins over a category. */
function lineColour(tone?: Tone, series?: number): string | undefined {
  return tone ? TONES[tone]?.line : SERIES[Number(series) % SERIES.length];
}

function colourClass(tone?: Tone, series?: number): string | undefined {
  return tone ?? (lineColour(tone, series) && `series series-${Number(series) % SERIES.length}`);
}

function share(weight: number): number {
  return Math.min(1, Math.max(0, weight || 0));
}

function wrapped(text: string, length = LINE_LENGTH): string[] {
  if (text === '') return [];
  const letters = [...printable(text).replace(/\s+/g, ' ').trim()];
  const shown =
    letters.length > MAX_LABEL_LENGTH ? `${letters.slice(0, MAX_LABEL_LENGTH - 1).join('')}…` : letters.join('');
  return shown.match(new RegExp(`\\S.{0,${length - 1}}(?= |$)|\\S{1,${length + 8}}`, 'gu')) ?? [];
}

/** In inches. Graphviz knows the widths of Latin letters only, and makes too little room for East Asian ones. */
function widthOf(lines: readonly string[]): number | undefined {
  const wide = lines.filter((line) => /[\u2e80-\u{10ffff}]/u.test(line));
  return wide.length > 0
    ? Number((0.3 + (Math.max(...wide.map((line) => [...line].length)) * 12) / 72).toFixed(2))
    : undefined;
}

/** Graphviz reads both backslash escapes and character entities in a label. */
function quoted(value: unknown): string {
  return String(value).replace(/["\\&\n]/g, (mark) => (mark === '&' ? '&amp;' : mark === '\n' ? '\\n' : `\\${mark}`));
}

function list(attributes: Attributes): string {
  const given = Object.keys(attributes).filter((name) => attributes[name] !== undefined);
  return `[${given.map((name) => `${name}="${quoted(attributes[name])}"`).join(' ')}]`;
}
