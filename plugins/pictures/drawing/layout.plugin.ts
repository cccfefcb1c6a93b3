import { escapeMarkup, formatValue, Graph, GraphLayout, Service, SluiceError } from 'sluice-pm/sdk';
import { toDot } from './dot.js';
import { type DotRenderer, LocalRenderer } from './dot-renderer.js';
import { layered, withinBudget } from './quick-layout.js';
import { ThreadRenderer } from './thread-renderer.js';

const MAX_NODES = 2000;
const MAX_EDGES = 3000;
/** A layout by forces compares every two nodes. */
const MAX_FREE_NODES = 600;

@Service({ id: 'graphviz', summary: 'Lays out graphs with Graphviz, compiled to WebAssembly.', provides: GraphLayout })
export class Graphviz implements GraphLayout {
  private readonly local = new LocalRenderer();
  private thread?: ThreadRenderer;
  readonly leavesGrids = true;

  toSvg(graph: Graph): Promise<string> {
    return layOut(graph, this.local);
  }

  inBackground(): GraphLayout {
    this.thread ??= new ThreadRenderer(new URL('layout.thread.js', import.meta.url), this.local);
    const { thread } = this;
    return { toSvg: (graph) => layOut(graph, thread) };
  }

  async dispose(): Promise<void> {
    await this.thread?.close();
  }
}

async function layOut(graph: Graph, renderer: DotRenderer): Promise<string> {
  const { nodes, edges } = graph;
  const render = async (drawn: Graph, dot: string): Promise<string | undefined> => {
    const svg = await renderer.render(dot);
    return svg && tidy(svg, drawn);
  };
  if (nodes.length > MAX_NODES || edges.length > MAX_EDGES) {
    const size = (nodeCount: number, edgeCount: number): string =>
      `${formatValue(nodeCount)} nodes and ${formatValue(edgeCount)} edges`;
    throw new SluiceError(
      `With ${size(nodes.length, edges.length)}, this is too large to draw; the limit is ${size(MAX_NODES, MAX_EDGES)}. Simplify it, or write it as .dot.`,
    );
  }
  const indices = new Map(nodes.map(({ id }, index) => [id, index]));
  // An unknown id is left for `toDot` to name.
  const links = edges.map(({ from, to }) => [indices.get(from) ?? 0, indices.get(to) ?? 0] as const);
  const fits = (labelled: boolean) =>
    graph.layout === 'free' ? nodes.length <= MAX_FREE_NODES : withinBudget(nodes.length, links, labelled);
  const bare = withoutEdgeLabels(graph);
  const chosen = fits(edges.some(({ label }) => label)) ? graph : fits(false) ? bare : undefined;
  const svg = chosen && (await render(chosen, toDot(chosen)));
  if (svg) return svg;
  const positions = layered(nodes.length, links).map(({ layer, offset }): [number, number] =>
    graph.layout === 'right' ? [layer * 300, offset * 80] : [offset * 190, -layer * 170],
  );
  const simple = await render(bare, toDot(bare, positions));
  if (simple) return simple;
  throw new SluiceError('Graphviz could not lay this out. Simplify it, or write it as .dot.');
}

/** The labels move into the tooltips. */
function withoutEdgeLabels(graph: Graph): Graph {
  const edges = graph.edges.map(({ label, ...edge }) => ({ ...edge, tooltip: edge.tooltip ?? label }));
  return new Graph(graph.nodes, edges, graph);
}

/** Puts the real tooltips in, and takes ids out, since a page holds many drawings. */
function tidy(svg: string, { nodes, edges }: Graph): string {
  const title = (text?: string): string => (text ? `<title>${escapeMarkup(text)}</title>` : '');
  return svg
    .slice(svg.indexOf('<svg'))
    .replace(/<!--.*?-->\n/g, '')
    .replace(/<g id="graph0"([^>]*)>\n(<title>.*?<\/title>)?/, '<g$1>')
    .replace(
      /<g id="node\d+"([^>]*)>\n<title>n(\d+)<\/title>/g,
      (_, rest, index) => `<g${rest} data-node="${index}">${title(nodes[index].tooltip ?? nodes[index].label)}`,
    )
    .replace(
      /<g id="e(\d+)"([^>]*)>\n<title>.*?<\/title>/g,
      (_, index, rest) => `<g${rest} data-edge="${index}">${title(edges[index].tooltip)}`,
    )
    .replaceAll(' font-family="Helvetica,sans-Serif"', '')
    .replace('<svg ', '<svg font-family="Helvetica, Arial, Arimo, Liberation Sans, sans-serif" ');
}
