import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { PageServer } from '../../sdk/view/page/browser/server.js';
import type { Edit, FormWish, Ref, SessionState } from '../session/board/protocol.js';

export type DialogWish = { readonly kind: 'files' | 'steps' | 'export' } | ({ readonly kind: 'form' } & FormWish);

/** What every part of the page can see and do. */
export interface Desk {
  readonly state: SessionState;
  /** Rejects with the server's reason. */
  edit(edit: Edit): Promise<void>;
  /** The same, but a failure is shown as a notice. */
  attempt(edit: Edit): Promise<void>;
  notify(error: unknown): void;
  open(dialog?: DialogWish): void;
  /** Takes a file that was dropped or picked, or the name of one on the server. */
  takeFile(file: File | string): Promise<void>;
  offer: PageServer['offer'];
}

export const DeskContext = createContext<Desk>(undefined as never);

export const useDesk = (): Desk => useContext(DeskContext);

/** `maxStates` as `Max states`. */
export function spaced(name: string): string {
  const words = name
    .replace(/^sluice\//, '')
    .replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
    .replaceAll('-', ' ');
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** What people call an object: its file, or else its step. */
export function nameOf({ steps }: SessionState, { step, port }: Ref): string {
  const maker = steps.find(({ name }) => name === step);
  if (!maker) return step;
  if (maker.use === 'read') return String(maker.args.file);
  const namesakes = steps.filter(({ use, isFilter }) => use === maker.use && !isFilter);
  const name = namesakes.length > 1 ? `${maker.use} ${namesakes.indexOf(maker) + 1}` : maker.use;
  return Object.keys(maker.outputs).length > 1 ? `${name}: ${port}` : name;
}
