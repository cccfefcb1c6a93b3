import type { BrowserComponent } from '../../../sdk/view/component.js';
import { dataOf } from './dom.js';
import type { PageServer } from './server.js';

/** Runs the `draw` that a package's script has left in the page. If it fails, the block's text stays. */
export function drawPackageComponent(body: HTMLElement, server?: PageServer): void {
  const { name, data } = dataOf<{ name: string; data: never }>(body);
  const { sluiceComponents = {} } = globalThis as { sluiceComponents?: Record<string, BrowserComponent['draw']> };
  const fallback = [...body.children];
  const element = document.createElement('div');
  body.replaceChildren(element);
  try {
    sluiceComponents[name](
      element,
      data,
      server && ((actions, { clientX: x, clientY: y }) => server.offer(actions, { x, y }, '')),
    );
  } catch (error) {
    const textContent = `The component "${name}" failed: ${error}`;
    body.replaceChildren(
      ...fallback,
      Object.assign(document.createElement('p'), { className: 'prose warning', textContent }),
    );
  }
}
