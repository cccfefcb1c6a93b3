// The component of each kind of block. The report draws with them in Node, and the workbench in the browser.
import { escapeMarkup } from '../../sdk/view/markup.js';
import { activateDrawing } from './browser/drawing.js';
import { drawPackageComponent } from './browser/package-component.js';
import { drawScatter } from './browser/scatter.js';
import type { PageServer } from './browser/server.js';
import { LiveTable } from './browser/table.js';
import { switchTabs } from './browser/tabs.js';
import { chartHtml } from './chart-html.js';
import { drawingHtml } from './drawing-html.js';
import { actionAttributes, dataScript, type Page } from './page.js';
import { scatterHtml } from './scatter-html.js';
import type { SceneBlock, SceneKind } from './scene.js';
import { chipHtml } from './table-data.js';
import { tableHtml } from './table-html.js';

interface Component<Kind extends SceneKind> {
  /** Markup that reads without a script. */
  html(block: SceneBlock<Kind>, page: Page): string;
  /** The class of that markup's outer element, which `activate` then gets. `root` holds the whole scene. */
  readonly className?: string;
  activate?(body: HTMLElement, root: HTMLElement, server?: PageServer): void;
}

/** They are activated in this order, so that a drawing finds the table that it filters. */
export const COMPONENTS: { readonly [Kind in SceneKind]: Component<Kind> } = {
  text: { html: textHtml },
  figures: { html: figuresHtml },
  table: { html: tableHtml, className: 'table', activate: (body, _, server) => void new LiveTable(body, server) },
  tabs: { html: tabsHtml, className: 'tabs', activate: switchTabs },
  layout: { html: layoutHtml },
  chart: { html: chartHtml },
  scatter: { html: scatterHtml, className: 'scatter', activate: (body, _, server) => void drawScatter(body, server) },
  graph: { html: drawingHtml, className: 'drawing', activate: activateDrawing },
  component: {
    html: ({ name, data, text }) =>
      `<div class="component"><p class="prose">${escapeMarkup(text)}</p>${dataScript({ name, data })}</div>`,
    className: 'component',
    activate: (body, _, server) => drawPackageComponent(body, server),
  },
};

/** The HTML of a scene's blocks. */
export function sceneHtml(blocks: readonly SceneBlock[], key: string): string {
  const page: Page = {
    key,
    blocks: (some) => `<div class="blocks">${some.map((block) => blockHtml(block, page)).join('\n')}</div>`,
  };
  return page.blocks(blocks);
}

function blockHtml<Kind extends SceneKind>(block: SceneBlock<Kind>, page: Page): string {
  const { title, caption, legend, anchor, actions = [] } = block;
  const chips = legend?.map(({ text, tone = '', symbol = '' }) => chipHtml([text, tone, symbol]));
  const buttons = actions.map(
    (action) => `<button${actionAttributes([action])}>${escapeMarkup(action.label)}</button>`,
  );
  const parts = [
    title && `<h3>${escapeMarkup(title)}</h3>`,
    caption && `<p class="caption">${escapeMarkup(caption)}</p>`,
    chips && `<p class="legend">${chips.join(' ')}</p>`,
    COMPONENTS[block.kind].html(block, page),
    buttons.length > 0 && `<p class="offers">${buttons.join('')}</p>`,
  ];
  const look = 'evidence' in block && block.evidence ? 'finding' : block.kind === 'scatter' ? 'chart' : block.kind;
  return `<div class="block is-${look}"${anchor ? ` id="${idOf(anchor, page)}"` : ''}>${parts.filter(Boolean).join('')}</div>`;
}

function idOf(anchor: string, { key }: Page): string {
  return `at-${key}-${escapeMarkup(anchor.replace(/\s/g, '_'))}`;
}

function textHtml({ text, tone, code, evidence }: SceneBlock<'text'>, page: Page): string {
  if (code) return `<pre>${escapeMarkup(text)}</pre>`;
  const link = evidence ? ` <a href="#${idOf(evidence, page)}">See the evidence</a>` : '';
  return `<p class="prose ${escapeMarkup(tone ?? '')}">${escapeMarkup(text)}${link}</p>`;
}

function figuresHtml({ figures }: SceneBlock<'figures'>): string {
  const items = figures.map(
    ({ label, text }) =>
      `<div><dt>${escapeMarkup(label)}</dt><dd${text.length > 12 ? ' class="long"' : ''}>${escapeMarkup(text)}</dd></div>`,
  );
  return `<dl class="figures">${items.join('')}</dl>`;
}

function tabsHtml({ tabs }: SceneBlock<'tabs'>, page: Page): string {
  const buttons = tabs.map(
    ({ label }, at) => `<button role="tab" aria-selected="${at === 0}">${escapeMarkup(label)}</button>`,
  );
  const panels = tabs.map(
    ({ blocks }, at) => `<div role="tabpanel"${at > 0 ? ' hidden' : ''}>${page.blocks(blocks)}</div>`,
  );
  return `<div class="tabs"><div role="tablist">${buttons.join('')}</div>${panels.join('')}</div>`;
}

function layoutHtml({ rows }: SceneBlock<'layout'>, page: Page): string {
  const cellsOf = (row: (typeof rows)[number]): string =>
    row.map(({ title, blocks }) => `<div><h3>${escapeMarkup(title)}</h3>${page.blocks(blocks)}</div>`).join('');
  return rows.map((row) => `<div class="layout-row">${cellsOf(row)}</div>`).join('');
}
