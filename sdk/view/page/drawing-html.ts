import { messageOf } from '../../plugin/errors.js';
import type { Action } from '../action.js';
import type { Block } from '../display.js';
import type { GraphLayout } from '../graph.js';
import { escapeMarkup } from '../markup.js';
import { gridSvg } from './grid-svg.js';
import { legibleSvg } from './legible-svg.js';
import { dataScript, type Live } from './live.js';

type GraphBlock = Extract<Block, { kind: 'graph' }>;

/** What the page's script knows of a drawing, by the index of each node and edge. */
export interface DrawingData extends Pick<GraphBlock, 'tokens'> {
  readonly tags: readonly (string | null)[];
  readonly nodes?: readonly (readonly Action[] | undefined)[];
  readonly edges?: readonly (readonly Action[] | undefined)[];
}

const PLAYER = `<span class="player"><button>Play</button><input type="range" min="0" max="1" step="any" value="0" aria-label="Time"><output aria-live="off"></output></span>`;

export async function drawingHtml(
  { graph, filters, tokens, title = 'Drawing' }: GraphBlock,
  layout: GraphLayout,
  warn: (text: string) => void,
  live?: Live,
): Promise<string> {
  let svg: string;
  try {
    svg =
      graph.nodes.length > 0 && graph.nodes.every(({ at }) => at) ? gridSvg(graph) : await legibleSvg(layout, graph);
  } catch (error) {
    // One drawing is not worth the whole page.
    warn(`A drawing is left out of the report. ${messageOf(error)}`);
    return `<p class="prose warning">${escapeMarkup(messageOf(error))}</p>`;
  }
  const data: DrawingData = {
    tags: filters === undefined ? [] : graph.nodes.map(({ tag }) => tag ?? null),
    tokens: tokens?.length ? tokens : undefined,
    ...(live && { nodes: graph.nodes.map(({ actions }) => actions), edges: graph.edges.map(({ actions }) => actions) }),
  };
  const choose = data.tags.some((tag) => tag !== null) ? ' Choose a box to filter the table.' : '';
  return `<div class="drawing" data-filters="${escapeMarkup(filters ?? '')}">
<div class="toolbar">${data.tokens ? PLAYER : ''}<span class="count">${data.tokens ? '' : `Drag to pan, Ctrl + wheel to zoom.${choose}`}</span>
<button data-zoom="out" aria-label="Zoom out">−</button><button data-zoom="in" aria-label="Zoom in">+</button><button data-zoom="fit">Fit</button><button data-zoom="full">Full screen</button></div>
<div class="canvas" tabindex="0" role="group" aria-label="${escapeMarkup(title)}">${svg}</div>${dataScript(data)}</div>`;
}
