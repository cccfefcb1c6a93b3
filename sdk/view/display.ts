import { Portable } from '../plugin/object-type.js';
import type { Table } from '../plugin/table.js';
import type { Action } from './action.js';
import type { Chart } from './chart.js';
import type { Chip, Format, Tone } from './format.js';
import type { Graph } from './graph.js';

/** Where a display is drawn. The terminal leaves out graphs and point charts. */
export type Medium = 'terminal' | 'report' | 'workbench';

/** One headline value. */
export interface Figure {
  readonly label: string;
  readonly value: unknown;
  readonly format?: Format;
}

interface Captioned {
  readonly title?: string;
  /** A sentence on how to read it. */
  readonly caption?: string;
  /** What its tones and symbols mean. */
  readonly legend?: readonly Chip[];
  /** Offered as buttons beside it. */
  readonly actions?: readonly Action[];
  /** A name by which a text of the same display can point to it as its `evidence`. */
  readonly anchor?: string;
}

/** One part of a display. All its text is shown as it is, never read as markup. */
export type Block = Captioned &
  (
    | {
        readonly kind: 'text';
        readonly text: string;
        readonly tone?: Tone;
        readonly code?: boolean;
        /** The `anchor` of the block that backs it up. Such texts stand together as a list of findings, with links. */
        readonly evidence?: string;
      }
    | { readonly kind: 'figures'; readonly figures: readonly Figure[] }
    | {
        readonly kind: 'table';
        readonly table: Table<object>;
        /** Lets a graph of the same display filter it. */
        readonly id?: string;
        /** For each row, the tags of the nodes that select it. */
        readonly tags?: readonly (readonly string[])[];
        /** For each row, what a click on it offers. */
        readonly rowActions?: readonly (readonly Action[])[];
      }
    | { readonly kind: 'chart'; readonly chart: Chart }
    | {
        readonly kind: 'graph';
        readonly graph: Graph;
        /** The `id` of the table that choosing a node filters. */
        readonly filters?: string;
        /** Played as dots that move along the edges: an edge's index, and when the dot enters and leaves it. */
        readonly tokens?: readonly (readonly [edge: number, from: number, to: number])[];
      }
    | {
        /** Alternatives that the reader switches between. The terminal shows the first. */
        readonly kind: 'tabs';
        readonly tabs: readonly { readonly label: string; readonly blocks: readonly Block[] }[];
      }
    | {
        /** Other displays side by side, each under its title. The terminal puts them one below the other. */
        readonly kind: 'layout';
        readonly rows: readonly (readonly Display[])[];
      }
    | {
        /** Drawn from `data`, which must be JSON, by the component of that `name` that a package brings. */
        readonly kind: 'component';
        readonly name: string;
        readonly data: unknown;
        /** What stands in its place in the terminal, and in a page without scripts. */
        readonly text: string;
      }
  );

/** What an object looks like, for the terminal and the report to draw. */
export class Display extends Portable {
  static readonly typeId: string = 'Display';

  /** What the view chose for parameters that were left out, so that the workbench's controls can show it. */
  declare readonly settings?: Readonly<Record<string, unknown>>;

  constructor(
    readonly title: string,
    readonly blocks: readonly Block[],
    settings?: Readonly<Record<string, unknown>>,
  ) {
    super();
    if (settings) this.settings = settings;
  }
}
