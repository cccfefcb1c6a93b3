// The script of a report. The page reads without it; this adds sorting, filtering, tabs and zooming.
import { dataOf, find } from './browser/dom.js';
import { PanZoom } from './browser/pan-zoom.js';
import { LiveTable } from './browser/table.js';

function linkNodes(drawing: HTMLElement, zoom: PanZoom, table: LiveTable): void {
  const tags = dataOf<(string | null)[]>(drawing);
  const unmark = (): void => {
    for (const node of drawing.closest('section')?.querySelectorAll('.chosen') ?? []) node.classList.remove('chosen');
  };
  table.onTagCleared = unmark;
  for (const node of drawing.querySelectorAll<SVGElement>('[data-node]')) {
    const tag = tags[Number(node.dataset.node)];
    if (typeof tag !== 'string') continue;
    const toggle = (): void => {
      const wasChosen = node.classList.contains('chosen');
      unmark();
      node.classList.toggle('chosen', !wasChosen);
      table.showTag(wasChosen ? undefined : tag, node.querySelector('title')?.textContent?.split('\n')[0]);
    };
    node.setAttribute('role', 'button');
    node.tabIndex = 0;
    node.onclick = () => zoom.dragged || toggle();
    node.onkeydown = ({ key }) => void (key === 'Enter' && toggle());
  }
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

const page = document.documentElement;
page.classList.add('live');
find(document, '#theme').onclick = () => {
  const isDark = page.style.colorScheme
    ? page.style.colorScheme === 'dark'
    : matchMedia('(prefers-color-scheme: dark)').matches;
  page.style.colorScheme = isDark ? 'light' : 'dark';
};
for (const section of document.querySelectorAll('section')) {
  const tables = [...section.querySelectorAll<HTMLElement>('.table')].map((root) => new LiveTable(root));
  for (const tabs of section.querySelectorAll('.tabs')) switchTabs(tabs);
  for (const drawing of section.querySelectorAll<HTMLElement>('.drawing')) {
    const zoom = new PanZoom(drawing);
    const table = tables.find(({ root }) => root.dataset.id === drawing.dataset.filters);
    if (table) linkNodes(drawing, zoom, table);
  }
}
