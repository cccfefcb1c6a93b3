import { escapeMarkup } from '../../sdk/view/markup.js';
import { dataScript } from './page.js';
import type { SceneBlock } from './scene.js';

const PLAYER = `<span class="player"><button>Play</button><input type="range" min="0" max="1" step="any" value="0" aria-label="Time"><output aria-live="off"></output></span>`;
const FINDER = `<input type="search" class="finder" placeholder="Find…" aria-label="Find in the drawing"><output class="found"></output>`;
const MIN_NODES_TO_SEARCH = 8;

export function drawingHtml({ svg, data, filters, title = 'Drawing' }: SceneBlock<'graph'>): string {
  const isCrowded = svg.split('data-node=').length > MIN_NODES_TO_SEARCH;
  const choose = data.tags.some((tag) => tag !== null) ? ' Choose a box to filter the table.' : '';
  return `<div class="drawing" data-filters="${escapeMarkup(filters ?? '')}">
<div class="toolbar">${data.tokens ? PLAYER : ''}${isCrowded ? FINDER : ''}<span class="count">${data.tokens ? '' : `Drag to pan, Ctrl + wheel to zoom.${choose}`}</span>
<button data-zoom="out" aria-label="Zoom out">−</button><button data-zoom="in" aria-label="Zoom in">+</button><button data-zoom="fit">Fit</button><button data-zoom="full" aria-label="Full screen">Full</button></div>
<div class="canvas" tabindex="0" role="group" aria-label="${escapeMarkup(title)}">${svg}</div>${dataScript(data)}</div>`;
}
