import type { Context } from '../../plugin/context.js';
import type { Block, Figure } from '../display.js';
import { formatValue } from '../format.js';
import type { GraphLayout } from '../graph.js';
import { escapeMarkup } from '../markup.js';
import { chartHtml } from './chart-html.js';
import { drawingHtml } from './drawing-html.js';
import { actionAttributes, type Live } from './live.js';
import { sweepCharts } from './sweep-charts.js';
import { chipHtml } from './table-data.js';
import { tableHtml } from './table-html.js';

/** Turns the blocks of displays into HTML. */
export class BlockWriter {
  private sections = 0;

  constructor(
    private readonly layout: GraphLayout,
    private readonly context: Pick<Context, 'warn' | 'checkpoint'>,
    private readonly live?: Live,
  ) {}

  /** The blocks of one object. Their anchors are told apart from those of the others on the page. */
  section(blocks: readonly Block[]): Promise<string> {
    this.sections++;
    return this.blocks(blocks);
  }

  private async blocks(blocks: readonly Block[]): Promise<string> {
    const parts: string[] = [];
    for (const block of blocks.flatMap((each) =>
      each.kind === 'table' ? [each, ...sweepCharts(each.table)] : [each],
    )) {
      this.context.checkpoint();
      const title = block.title ? `<h3>${escapeMarkup(block.title)}</h3>` : '';
      const caption = block.caption ? `<p class="caption">${escapeMarkup(block.caption)}</p>` : '';
      const chips = block.legend?.map(({ text, tone = '', symbol = '' }) => chipHtml([text, tone, symbol]));
      const legend = chips ? `<p class="legend">${chips.join(' ')}</p>` : '';
      const kind = block.kind === 'text' && block.evidence ? 'finding' : escapeMarkup(block.kind);
      const id = block.anchor ? ` id="${this.idOf(block.anchor)}"` : '';
      const body = await this.body(block);
      parts.push(`<div class="block is-${kind}"${id}>${title}${caption}${legend}${body}${this.buttons(block)}</div>`);
    }
    return `<div class="blocks">${parts.join('\n')}</div>`;
  }

  private idOf(anchor: string): string {
    return `at-${this.sections}-${escapeMarkup(anchor.replace(/\s/g, '_'))}`;
  }

  private buttons({ actions = [] }: Block): string {
    const buttons = actions.map(
      (action) => `<button${actionAttributes([action])}>${escapeMarkup(action.label)}</button>`,
    );
    return this.live && buttons.length > 0 ? `<p class="offers">${buttons.join('')}</p>` : '';
  }

  private async body(block: Block): Promise<string> {
    switch (block.kind) {
      case 'text':
        return block.code
          ? `<pre>${escapeMarkup(block.text)}</pre>`
          : `<p class="prose ${escapeMarkup(block.tone ?? '')}">${escapeMarkup(block.text)}${block.evidence ? ` <a href="#${this.idOf(block.evidence)}">See the evidence</a>` : ''}</p>`;
      case 'figures':
        return `<dl class="figures">${block.figures.map(figureHtml).join('')}</dl>`;
      case 'table':
        return tableHtml(block, this.live);
      case 'chart':
        return chartHtml(block.chart, block.title, this.live);
      case 'graph':
        return drawingHtml(block, this.layout, this.context.warn, this.live);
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
}

function figureHtml({ label, value, format }: Figure): string {
  const text = formatValue(value, format);
  return `<div><dt>${escapeMarkup(label)}</dt><dd${text.length > 12 ? ' class="long"' : ''}>${escapeMarkup(text)}</dd></div>`;
}
