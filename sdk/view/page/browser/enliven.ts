// Brings the HTML of some blocks to life, in a report and in the workbench alike.
import type { DrawingData } from '../drawing-html.js';
import { dataOf, find } from './dom.js';
import { PanZoom } from './pan-zoom.js';
import { drawScatter } from './scatter.js';
import type { PageServer } from './server.js';
import { LiveTable } from './table.js';
import { playTokens } from './tokens.js';

export function enliven(root: HTMLElement, server?: PageServer): void {
  const tables = [...root.querySelectorAll<HTMLElement>('.table')].map((table) => new LiveTable(table, server));
  for (const tabs of root.querySelectorAll('.tabs')) switchTabs(tabs);
  for (const chart of root.querySelectorAll<HTMLElement>('.scatter')) void drawScatter(chart, server);
  for (const drawing of root.querySelectorAll<HTMLElement>('.drawing')) {
    const data = dataOf<DrawingData>(drawing);
    new PanZoom(drawing);
    const table = tables.find((each) => each.root.dataset.id === drawing.dataset.filters);
    if (table) linkNodes(root, drawing, data, table);
    markActions(drawing, data);
    if (data.tokens) playTokens(drawing, data.tokens);
  }
  for (const link of root.querySelectorAll<HTMLAnchorElement>('a[href^="#"]'))
    link.onclick = () => openTabsRound(link.hash);
  if (server) offerActions(root, server);
}

export function switchTheme(): string {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  style.colorScheme = isDark ? 'light' : 'dark';
  return style.colorScheme;
}

const nameOf = (part: Element): string | undefined => part.querySelector('title')?.textContent ?? undefined;

function linkNodes(root: HTMLElement, drawing: HTMLElement, { tags }: DrawingData, table: LiveTable): void {
  const unmark = (): void => {
    for (const node of root.querySelectorAll('.chosen')) node.classList.remove('chosen');
  };
  table.onTagCleared = unmark;
  for (const node of drawing.querySelectorAll<SVGElement>('[data-node]')) {
    const tag = tags[Number(node.dataset.node)];
    if (typeof tag !== 'string') continue;
    const toggle = (): void => {
      const wasChosen = node.classList.contains('chosen');
      unmark();
      node.classList.toggle('chosen', !wasChosen);
      table.showTag(wasChosen ? undefined : tag, nameOf(node)?.split('\n')[0]);
    };
    node.setAttribute('role', 'button');
    node.tabIndex = 0;
    node.onclick = toggle;
    node.onkeydown = ({ key }) => void (key === 'Enter' && toggle());
  }
}

/** A layout knows nothing of actions, so they are put on its nodes and edges here. */
function markActions(drawing: HTMLElement, { nodes = [], edges = [] }: DrawingData): void {
  for (const part of drawing.querySelectorAll<SVGElement>('[data-node], [data-edge]')) {
    const actions = part.dataset.node ? nodes[Number(part.dataset.node)] : edges[Number(part.dataset.edge)];
    if (!actions?.length) continue;
    part.dataset.actions = JSON.stringify(actions);
    part.setAttribute('role', 'button');
    part.tabIndex = 0;
    // A line is too thin to hit.
    const line = part.dataset.edge && part.querySelector('path');
    if (line) part.appendChild(line.cloneNode() as SVGElement).classList.add('hit');
  }
}

function offerActions(root: HTMLElement, server: PageServer): void {
  const offer = (event: MouseEvent | KeyboardEvent): void => {
    const part = (event.target as Element).closest<HTMLElement>('[data-actions]');
    if (!part) return;
    event.preventDefault();
    const { left, width, bottom } = part.getBoundingClientRect();
    const at = 'key' in event ? { x: left + width / 2, y: bottom } : { x: event.clientX, y: event.clientY };
    server.offer(
      JSON.parse(part.dataset.actions ?? ''),
      at,
      part.tagName === 'BUTTON' ? undefined : (nameOf(part) ?? ''),
    );
  };
  root.onclick = offer;
  root.onkeydown = (event) => {
    if ((event.key === 'Enter' || event.key === ' ') && (event.target as HTMLElement).dataset.actions) offer(event);
  };
}

function switchTabs(tabs: Element): void {
  const buttons = [...find(tabs, '[role=tablist]').children] as HTMLElement[];
  const panels = tabs.querySelectorAll<HTMLElement>(':scope > [role=tabpanel]');
  for (const chosen of buttons) {
    chosen.onclick = () => {
      for (const [index, button] of buttons.entries()) {
        button.setAttribute('aria-selected', String(button === chosen));
        panels[index].hidden = button !== chosen;
      }
    };
  }
}

/** A link may lead into a tab that is not open. */
function openTabsRound(hash: string): void {
  const target = document.getElementById(decodeURIComponent(hash.slice(1)));
  for (
    let panel = target?.closest('.tabs > [role=tabpanel]');
    panel;
    panel = panel.parentElement?.closest('.tabs > [role=tabpanel]')
  ) {
    const [list, ...panels] = panel.parentElement?.children ?? [];
    (list.children[panels.indexOf(panel)] as HTMLElement).click();
  }
}
