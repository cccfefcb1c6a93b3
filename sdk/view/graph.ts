import { Portable } from '../plugin/object-type.js';
import { type ServiceToken, serviceToken } from '../plugin/services.js';
import type { Action } from './action.js';
import type { Tone } from './format.js';

/** A node of a drawing. All its text is shown as it is, never read as markup. */
export interface GraphNode {
  readonly id: string;
  readonly label?: string;
  /** Further lines under the label. */
  readonly details?: readonly string[];
  /** The default is `box`; it and an `ellipse` grow to hold their text. A `bar` is a silent transition, a `ring` a final place. */
  readonly shape?: 'box' | 'ellipse' | 'circle' | 'ring' | 'bar' | 'diamond';
  readonly tone?: Tone;
  /** Gives it the colour of a category, as the series of a chart have, from 0. Name the category in words too. */
  readonly series?: number;
  /** From 0 to 1: how strongly it is shaded. */
  readonly weight?: number;
  readonly tooltip?: string;
  /** Choosing the node shows the rows with this tag in the table that its block `filters`. */
  readonly tag?: string;
  /** What a click on it offers. */
  readonly actions?: readonly Action[];
  /** Its cell in a grid. If every node has one, a page keeps them there, and routes the edges round them. */
  readonly at?: { readonly row: number; readonly column: number };
}

/** An edge of a drawing, between the ids of two nodes. */
export interface GraphEdge {
  readonly from: string;
  readonly to: string;
  readonly label?: string;
  readonly tone?: Tone;
  /** As for a node. */
  readonly series?: number;
  /** From 0 to 1: how thick it is. */
  readonly weight?: number;
  readonly dashed?: boolean;
  readonly tooltip?: string;
  /** What a click on it offers. */
  readonly actions?: readonly Action[];
}

/** How a graph is laid out: in layers to the `right` or `down`, or `free`, by forces. */
export interface GraphOptions {
  readonly layout?: 'right' | 'down' | 'free';
  readonly directed?: boolean;
}

/** A drawing of nodes and edges, without positions. Convert your type to it, and it can be written as a picture. */
export class Graph extends Portable {
  static readonly typeId: string = 'Graph';
  readonly layout: 'right' | 'down' | 'free';
  readonly directed: boolean;

  constructor(
    readonly nodes: readonly GraphNode[],
    readonly edges: readonly GraphEdge[],
    { layout = 'right', directed = true }: GraphOptions = {},
  ) {
    super();
    this.layout = layout;
    this.directed = directed;
  }
}

/** Lays out graphs. */
export interface GraphLayout {
  /**
   * An `<svg>` element with a `viewBox`. For the report to style it, each node is a `<g class="node">` with its index
   * as `data-node`, each edge a `<g class="edge">` with its index as `data-edge`, and either has its tone as a class.
   */
  toSvg(graph: Graph): Promise<string>;
  /** @experimental With it, a report draws a graph whose nodes are pinned to a grid by itself, as the workbench always does. */
  readonly leavesGrids?: boolean;
  /** @experimental The same layout on another thread, which takes many graphs at once. */
  inBackground?(): GraphLayout;
}

/** The token of the graph layout service. */
export const GraphLayout: ServiceToken<GraphLayout> = serviceToken('graph-layout');
