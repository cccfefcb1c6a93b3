import { instance, type Viz } from '@viz-js/viz';
import { formatValue, type Graph, GraphLayout, Service, SluiceError } from 'sluice-pm/sdk';
import { toDot } from './dot.js';
import { escapeMarkup } from './markup.js';

const MAX_NODES = 2000;
const MAX_EDGES = 3000;

@Service({ id: 'graphviz', summary: 'Lays out graphs with Graphviz, compiled to WebAssembly.', provides: GraphLayout })
export class Graphviz implements GraphLayout {
  private viz?: Promise<Viz>;

  async toSvg(graph: Graph): Promise<string> {
    const { nodes, edges } = graph;
    if (nodes.length > MAX_NODES || edges.length > MAX_EDGES) {
      const size = (nodeCount: number, edgeCount: number): string =>
        `${formatValue(nodeCount)} nodes and ${formatValue(edgeCount)} edges`;
      throw new SluiceError(
        `With ${size(nodes.length, edges.length)}, this is too large to draw; the limit is ${size(MAX_NODES, MAX_EDGES)}. Simplify it, or write it as .dot.`,
      );
    }
    const dot = toDot(graph);
    this.viz ??= instance();
    const viz = await this.viz;
    try {
      return tidy(viz.renderString(dot, { format: 'svg', engine: graph.layout === 'free' ? 'neato' : 'dot' }), graph);
    } catch (cause) {
      // A failure can leave the module's memory spoilt.
      this.viz = undefined;
      throw new SluiceError(
        `Graphviz could not lay this out (${(cause as Error).message}). Simplify it, or write it as .dot.`,
        { cause },
      );
    }
  }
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
      (_, index, rest) => `<g${rest}>${title(edges[index].tooltip)}`,
    )
    .replaceAll(' font-family="Helvetica,sans-Serif"', '')
    .replace('<svg ', '<svg font-family="Helvetica, Arial, Arimo, Liberation Sans, sans-serif" ');
}
