import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { useWorkbench } from './context.js';

/** The browser's own dialog, which holds the focus and closes on Escape. */
export function Dialog({
  title,
  isWide,
  children,
}: {
  title: string;
  isWide?: boolean;
  children: ComponentChildren;
}): JSX.Element {
  const { open } = useWorkbench();
  const element = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    element.current?.showModal();
    element.current?.querySelector<HTMLElement>('input:not(.unseen, .end *)')?.focus();
    return () => void setTimeout(() => document.activeElement === document.body && opener?.focus());
  }, []);
  return (
    <dialog ref={element} class={isWide ? 'wide' : ''} aria-label={title} onCancel={() => open(undefined)}>
      <div class="heading">
        <h2>{title}</h2>
        <button type="button" class="plain" aria-label="Close" onClick={() => open(undefined)}>
          ✕
        </button>
      </div>
      {children}
    </dialog>
  );
}
