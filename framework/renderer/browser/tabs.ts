import { find } from './dom.js';

export function switchTabs(tabs: Element): void {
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
export function openTabsRound(hash: string): void {
  const target = document.getElementById(decodeURIComponent(hash.slice(1)));
  for (
    let panel = target?.closest('.tabs > [role=tabpanel]');
    panel;
    panel = panel.parentElement?.closest('.tabs > [role=tabpanel]')
  ) {
    const [list, ...panels] = panel.parentElement?.children ?? [];
    (list.children[panels.indexOf(panel)] as HTMLElement).click();
  }
  target?.scrollIntoView();
}
