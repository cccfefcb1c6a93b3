// Displays as the JSON that travels to a page. Drawings are laid out, cells are formatted, and large things are set apart.
import type { Action } from '../../sdk/view/action.js';
import type { Chart, ScatterChart } from '../../sdk/view/chart.js';
import type { Block } from '../../sdk/view/display.js';
import type { TableData } from './table-data.js';

type Of<Kind> = Extract<Block, { kind: Kind }>;

/** What the page's script knows of a drawing, by the index of each node and edge. */
export interface DrawingData extends Pick<Of<'graph'>, 'tokens'> {
  readonly tags: readonly (string | null)[];
  readonly nodes?: readonly (readonly Action[] | undefined)[];
  readonly edges?: readonly (readonly Action[] | undefined)[];
}

/** The points are `xs`, `ends`, `ys` and `colours`, one array after the other: in a part of the scene, or right here. */
export type ScatterData = Pick<ScatterChart, 'x' | 'y' | 'lanes' | 'brush' | 'series'> & {
  readonly count: number;
  readonly hasEnds: boolean;
  readonly points: { readonly part: number } | { readonly base64: string };
};

/** What each kind of block holds. A component of that name draws it. */
export interface SceneContents {
  text: Pick<Of<'text'>, 'text' | 'tone' | 'code' | 'evidence'>;
  figures: { readonly figures: readonly { readonly label: string; readonly text: string }[] };
  /** With a `part`, `data` has only the first rows. `length` counts those that can be paged, and `total` all. */
  table: {
    readonly id: string;
    readonly heads: readonly string[];
    readonly data: TableData;
    readonly length: number;
    readonly total: number;
    readonly part?: number;
  };
  chart: { readonly chart: Exclude<Chart, ScatterChart> };
  scatter: { readonly data: ScatterData };
  graph: { readonly svg: string; readonly filters?: string; readonly data: DrawingData };
  tabs: { readonly tabs: readonly { readonly label: string; readonly blocks: readonly SceneBlock[] }[] };
  layout: { readonly rows: readonly (readonly { readonly title: string; readonly blocks: readonly SceneBlock[] }[])[] };
  component: Pick<Of<'component'>, 'name' | 'data' | 'text'>;
}

export type SceneKind = keyof SceneContents;

export type SceneBlock<Kind extends SceneKind = SceneKind> = {
  [Each in Kind]: { readonly kind: Each } & SceneContents[Each] &
    Pick<Block, 'title' | 'caption' | 'legend' | 'actions' | 'anchor'>;
}[Kind];

export interface SceneContent {
  readonly title: string;
  readonly blocks: readonly SceneBlock[];
  /** What the first view chose for parameters that were left out. */
  readonly settings: Readonly<Record<string, unknown>>;
  /** By name, the source of each package's component that the blocks use. */
  readonly scripts: Readonly<Record<string, string>>;
  /** Long tables and point charts, which stay on the server. The page fetches what it shows of them. */
  readonly parts: readonly (TableData | Uint8Array)[];
}
