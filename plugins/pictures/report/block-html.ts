import { escapeMarkup } from 'sluice-pm/plugins/drawing';
import { type Block, type Context, type Figure, formatValue, type GraphLayout } from 'sluice-pm/sdk';
import { chartHtml } from './chart-html.js';
import { legibleSvg } from './legible-svg.js';
import { sweepCharts } from './sweep-charts.js';
import { chipHtml } from './table-data.js';
import { dataScript, tableHtml } from './table-html.js';

/** Turns the blocks of displays into HTML. */
export class BlockWriter {
  constructor(
    private readonly layout: GraphLayout,
    private readonly context: Pick<Context, 'warn' | 'checkpoint'>,
  ) {}

  async blocks(blocks: readonly Block[]): Promise<string> {
    const parts: string[] = [];
    for (const block of blocks.flatMap((each) =>
      each.kind === 'table' ? [each, ...sweepCharts(each.table)] : [each],
    )) {
      this.context.checkpoint();
      const title = block.title ? `<h3>${escapeMarkup(block.title)}</h3>` : '';
      const caption = block.caption ? `<p class="caption">${escapeMarkup(block.caption)}</p>` : '';
      const chips = block.legend?.map(({ text, tone = '', symbol = '' }) => chipHtml([text, tone, symbol]));
      const legend = chips ? `<p class="legend">${chips.join(' ')}</p>` : '';
      parts.push(
        `<div class="block is-${escapeMarkup(block.kind)}">${title}${caption}${legend}${await this.body(block)}</div>`,
      );
    }
    return `<div class="blocks">${parts.join('\n')}</div>`;
  }

  private async body(block: Block): Promise<string> {
    switch (block.kind) {
      case 'text':
        return block.code
          ? `<pre>${escapeMarkup(block.text)}</pre>`
          : `<p class="prose ${escapeMarkup(block.tone ?? '')}">${escapeMarkup(block.text)}</p>`;
      case 'figures':
        return `<dl class="figures">${block.figures.map(figureHtml).join('')}</dl>`;
      case 'table':
        return tableHtml(block);
      case 'chart':
        return chartHtml(block.chart, block.title);
      case 'graph':
        return this.drawing(block);
      case 'tabs': {
        const buttons = block.tabs.map(
          ({ label }, index) => `<button role="tab" aria-selected="${index === 0}">${escapeMarkup(label)}</button>`,
        );
        let panels = '';
        for (const { blocks } of block.tabs)
          panels += `<div role="tabpanel"${panels && ' hidden'}>${await this.blocks(blocks)}</div>`;
        return `<div class="tabs"><div role="tablist">${buttons.join('')}</div>${panels}</div>`;
      }
    }
  }

  private async drawing({ graph, filters, title = 'Drawing' }: Extract<Block, { kind: 'graph' }>): Promise<string> {
    let svg: string;
    try {
      svg = await legibleSvg(this.layout, graph);
    } catch (error) {
      // One drawing is not worth the whole report.
      this.context.warn(`A drawing is left out of the report. ${(error as Error).message}`);
      return `<p class="prose warning">${escapeMarkup((error as Error).message)}</p>`;
    }
    const tags = filters === undefined ? [] : graph.nodes.map(({ tag }) => tag ?? null);
    const choose = tags.some((tag) => tag !== null) ? ' Choose a box to filter the table.' : '';
    return `<div class="drawing" data-filters="${escapeMarkup(filters ?? '')}">
<div class="toolbar"><span class="count">Drag to pan, Ctrl + wheel to zoom.${choose}</span>
<button data-zoom="out" aria-label="Zoom out">−</button><button data-zoom="in" aria-label="Zoom in">+</button><button data-zoom="fit">Fit</button><button data-zoom="full">Full screen</button></div>
<div class="canvas" tabindex="0" role="group" aria-label="${escapeMarkup(title)}">${svg}</div>${dataScript(tags)}</div>`;
  }
}

function figureHtml({ label, value, format }: Figure): string {
  const text = formatValue(value, format);
  return `<div><dt>${escapeMarkup(label)}</dt><dd${text.length > 12 ? ' class="long"' : ''}>${escapeMarkup(text)}</dd></div>`;
}
