import type { JSX } from 'preact';
import { switchTheme } from '../renderer/browser/theme.js';
import { useWorkbench } from './context.js';

export function Header(): JSX.Element {
  const { state, shown, attempt, open } = useWorkbench();
  return (
    <header class="top">
      <span class="brand">
        <img src="icon.svg" alt="" />
        Sluice
      </span>
      <button type="button" onClick={() => open({ kind: 'files' })}>
        Open…
      </button>
      <button type="button" title="Ctrl+Z" disabled={!state.canUndo} onClick={() => attempt({ op: 'undo' })}>
        Undo
      </button>
      <button type="button" title="Ctrl+Shift+Z" disabled={!state.canRedo} onClick={() => attempt({ op: 'redo' })}>
        Redo
      </button>
      <span class="gap" />
      <button type="button" onClick={() => localStorage.setItem('sluice-theme', switchTheme())}>
        Light / dark
      </button>
      <button type="button" class="primary" disabled={!shown} onClick={() => open({ kind: 'export' })}>
        Export…
      </button>
    </header>
  );
}
