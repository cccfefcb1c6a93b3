import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { ViewChoices } from '../document/document.js';
import type { Turn } from '../document/on-show.js';
import type { PageServer } from '../renderer/browser/server.js';
import type { Args, Edit, FormRequest, PageState, Ref, Seen, ViewTab } from '../session/protocol.js';

export type OpenDialog = { readonly kind: 'files' | 'steps' | 'export' } | ({ readonly kind: 'form' } & FormRequest);

/** What this tab has on show. */
export interface Shown {
  readonly object: Ref;
  readonly tabs: readonly ViewTab[];
  readonly tab: ViewTab;
  readonly settings: Args;
}

/** What every part of the page can see and do. */
export interface Workbench {
  readonly state: PageState;
  readonly shown?: Shown;
  readonly choices: ViewChoices;
  show(turn: Turn): void;
  /** Rejects with the server's reason. `seen` is the state that the edit was made for, if not the present one. */
  edit(edit: Edit, seen?: Seen): Promise<void>;
  /** The same, but a failure is shown as a notice. */
  attempt(edit: Edit): Promise<void>;
  notify(error: unknown): void;
  open(dialog?: OpenDialog): void;
  /** Takes a file that was dropped or picked, or the name of one on the server. */
  takeFile(file: File | string): Promise<void>;
  offer: PageServer['offer'];
}

export const WorkbenchContext = createContext<Workbench>(undefined as never);

export const useWorkbench = (): Workbench => useContext(WorkbenchContext);
