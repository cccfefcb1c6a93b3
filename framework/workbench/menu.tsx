import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { counted } from '../../sdk/view/format.js';
import type { Offer } from '../renderer/browser/server.js';
import { useWorkbench } from './context.js';

export interface OpenMenu {
  readonly offers: readonly Offer[];
  readonly at: { readonly x: number; readonly y: number };
  readonly heading?: string;
}

/** What a click on a part of a picture offers. */
export function Menu({ offers, at, heading, onClose }: OpenMenu & { onClose(): void }): JSX.Element {
  const { attempt, shown } = useWorkbench();
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const [menu, opener] = [element.current as HTMLDivElement, document.activeElement as HTMLElement | null];
    menu.style.left = `${Math.max(8, Math.min(at.x, innerWidth - menu.offsetWidth - 8))}px`;
    menu.style.top = `${Math.max(8, Math.min(at.y + 4, innerHeight - menu.offsetHeight - 8))}px`;
    menu.querySelector('button')?.focus();
    const outside = ({ target }: Event): unknown => menu.contains(target as Node) || onClose();
    addEventListener('pointerdown', outside);
    return () => {
      removeEventListener('pointerdown', outside);
      opener?.focus({ preventScroll: true });
    };
  }, [at]);

  function onKeyDown(event: KeyboardEvent): void {
    const items = [...(element.current?.querySelectorAll('button') ?? [])];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) items.at((items.indexOf(event.target as HTMLButtonElement) + step) % items.length)?.focus();
    else if (event.key === 'Escape' || event.key === 'Tab') onClose();
    else return;
    event.preventDefault();
  }

  function take(offer: Offer): void {
    onClose();
    if ('perform' in offer) offer.perform();
    else void attempt({ op: 'act', action: offer, on: shown?.object, view: shown?.tab.id });
  }

  return (
    <div ref={element} class="menu" role="menu" aria-label={heading || 'Actions'} onKeyDown={onKeyDown}>
      {heading && <p aria-hidden="true">{heading}</p>}
      {offers.map((offer) => (
        <button key={offer.label} type="button" role="menuitem" onClick={() => take(offer)}>
          {offer.label}
          {'cases' in offer && offer.cases !== undefined && <span> {counted(offer.cases, 'case')}</span>}
        </button>
      ))}
    </div>
  );
}
