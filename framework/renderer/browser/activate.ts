// Makes the HTML of a scene interactive, in a report and in the workbench alike.
import { COMPONENTS } from '../components.js';
import { nameOf } from './dom.js';
import type { PageServer } from './server.js';
import { openTabsRound } from './tabs.js';

export function activate(root: HTMLElement, server?: PageServer): void {
  for (const component of Object.values(COMPONENTS)) {
    for (const body of root.querySelectorAll<HTMLElement>(`.${component.className}`))
      component.activate?.(body, root, server);
  }
  for (const link of root.querySelectorAll<HTMLAnchorElement>('a[href^="#"]')) {
    link.onclick = (event) => {
      // In the workbench, the address says what is on show.
      if (server) event.preventDefault();
      openTabsRound(link.hash);
    };
  }
  if (server) offerActions(root, server);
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
