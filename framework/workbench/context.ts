import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { ViewChoices } from '../document/document.js';
import type { Turn } from '../document/on-show.js';
import type { PageServer } from '../renderer/browser/server.js';
import type { Args, Edit, EditAnswer, FormRequest, PageState, Ref, Seen, ViewTab } from '../session/protocol.js';

export type OpenDialog =
  { readonly kind: 'files' | 'steps' | 'export' } | ({ readonly kind: 'form'; readonly group?: string } & FormRequest);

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
  /** Rejects with the server's reason. `seen` is the state that the edit was made for, if not the present one. A quiet one turns to nothing. */
  edit(edit: Edit, seen?: Seen, isQuiet?: boolean): Promise<EditAnswer>;
  /** The same, but a failure is shown as a notice. */
  attempt(edit: Edit): Promise<unknown>;
  notify(error: unknown): void;
  open(dialog?: OpenDialog): void;
  /** Takes files that were dropped or picked, or the names of some on the server. */
  takeFiles(files: readonly (File | string)[]): void;
  offer: PageServer['offer'];
}

export const WorkbenchContext = createContext<Workbench>(undefined as never);

export const useWorkbench = (): Workbench => useContext(WorkbenchContext);
