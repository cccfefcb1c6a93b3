import { legibleSvg } from 'sluice-pm/experimental';
import type { Block, Graph, GraphLayout } from 'sluice-pm/sdk';

/** Starts each drawing as soon as its view has made it, so that it is laid out while the later views are computed. */
export class EarlyLayout implements GraphLayout {
  readonly leavesGrids = true;
  private readonly started: { readonly graph: Graph; readonly svg: Promise<string> }[] = [];

  constructor(private readonly background: GraphLayout) {}

  start(blocks: readonly Block[]): void {
    for (const block of blocks) {
      if (block.kind === 'tabs') for (const tab of block.tabs) this.start(tab.blocks);
      else if (block.kind === 'layout') for (const display of block.rows.flat()) this.start(display.blocks);
      // The page asks again, and reports the failure then.
      else if (block.kind === 'graph' && !block.graph.nodes.every(({ at }) => at))
        legibleSvg(this, block.graph).catch(() => {});
    }
  }

  toSvg(graph: Graph): Promise<string> {
    const known = this.started.find((each) => isSame(each.graph, graph));
    if (known) return known.svg;
    const svg = this.background.toSvg(graph);
    this.started.push({ graph, svg });
    return svg;
  }
}

/** A page that turns a graph makes a new one of the same lists. */
function isSame(a: Graph, b: Graph): boolean {
  return a.nodes === b.nodes && a.edges === b.edges && a.layout === b.layout && a.directed === b.directed;
}
