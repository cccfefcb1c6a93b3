import type { JSX } from 'preact';
import { titleOf } from '../document/document.js';
import { switchTheme } from '../renderer/browser/theme.js';
import { useWorkbench } from './context.js';
import { keepTyped } from './typed-text.js';

export function Header(): JSX.Element {
  const { state, shown, attempt, open } = useWorkbench();
  return (
    <header class="top">
      <a class="brand" href="#home" title="All documents and files">
        <img src="icon.svg" alt="" />
        Sluice
      </a>
      {shown && (
        <input
          class="document-name"
          aria-label="Name of this document"
          placeholder={titleOf(state)}
          ref={keepTyped(state.name)}
          onChange={({ currentTarget }) => attempt({ op: 'rename', name: currentTarget.value })}
        />
      )}
      <span class="gap" />
      <button type="button" onClick={() => open({ kind: 'files' })}>
        Open…
      </button>
      <button type="button" title="Ctrl+Z" disabled={!state.canUndo} onClick={() => attempt({ op: 'undo' })}>
        Undo
      </button>
      <button type="button" title="Ctrl+Shift+Z" disabled={!state.canRedo} onClick={() => attempt({ op: 'redo' })}>
        Redo
      </button>
      <button type="button" onClick={() => localStorage.setItem('sluice-theme', switchTheme())}>
        Light / dark
      </button>
      <button type="button" class="primary" disabled={!shown} onClick={() => open({ kind: 'export' })}>
        Export…
      </button>
    </header>
  );
}
