// What a drawing does in the browser: it zooms, plays its tokens, filters its table and offers actions.
import type { DrawingData } from '../scene.js';
import { dataOf, nameOf } from './dom.js';
import { PanZoom } from './pan-zoom.js';
import { LiveTable } from './table.js';
import { playTokens } from './tokens.js';

/** `root` holds the blocks of its scene. */
export function activateDrawing(drawing: HTMLElement, root: HTMLElement): void {
  const data = dataOf<DrawingData>(drawing);
  new PanZoom(drawing);
  const table = [...root.querySelectorAll<HTMLElement>('.table')].find(
    ({ dataset }) => dataset.id === drawing.dataset.filters,
  );
  const controls = table && LiveTable.of(table);
  if (controls) linkNodes(root, drawing, data, controls);
  markActions(drawing, data);
  activateFinder(drawing);
  if (data.tokens) playTokens(drawing, data.tokens);
}

/** Marks the nodes whose text has what is typed. Enter goes to the first. */
function activateFinder(drawing: HTMLElement): void {
  const [box, output] = [drawing.querySelector<HTMLInputElement>('.finder'), drawing.querySelector('.found')];
  if (!box || !output) return;
  const plain = (text: string): string => text.toLowerCase().replace(/\s+/g, '');
  const labelOf = (node: Element): string =>
    [...node.querySelectorAll('text')].map(({ textContent }) => textContent).join('') +
    (nameOf(node)?.split('\n')[0] ?? '');
  box.oninput = () => {
    const wanted = plain(box.value);
    const found = [...drawing.querySelectorAll('[data-node]')].filter((node) =>
      node.classList.toggle('match', wanted !== '' && plain(labelOf(node)).includes(wanted)),
    );
    drawing.classList.toggle('searching', wanted !== '');
    output.textContent = wanted === '' ? '' : found.length > 0 ? `${found.length} found` : 'not drawn';
  };
  box.onkeydown = (event) => {
    if (event.key !== 'Enter') return;
    event.preventDefault();
    drawing.querySelector<SVGElement>('.match')?.focus();
  };
}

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
