// Keeps a workbench's session in Sluice's home, where no request can reach it. docs/formats.md describes the file.
import { existsSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { writeWhole } from '../../files/draft.js';
import { isRecord, parseJson } from '../../files/json.js';
import { sha256 } from '../../objects/digest.js';
import { sluiceHome } from '../../registry/packages/store.js';
import type { Args } from '../../runtime/call.js';
import type { Board, Ref } from './board.js';

const [FORMAT, VERSION] = ['sluice-workbench', 1];

export interface SessionData {
  readonly board: Board;
  /** Earlier boards and undone ones, each with the nearest last. */
  readonly past: readonly Board[];
  readonly future: readonly Board[];
  readonly object?: Ref;
  /** By object: its open tab, and each view's settings. */
  readonly looks: Readonly<
    Record<string, { readonly view?: string; readonly settings?: Readonly<Record<string, Args>> }>
  >;
  /** The workspace whose objects stand for the results of its steps. */
  readonly workspace?: string;
}

export const EMPTY_SESSION: SessionData = { board: [], past: [], future: [], looks: {} };

export function sessionFile(root: string, user: string): string {
  return join(sluiceHome(), 'workbench', `${sha256(JSON.stringify([root, user])).slice(0, 32)}.json`);
}

/** A file that cannot be used is kept under another name, and `warn` is told. */
export function loadSession(path: string, warn: (text: string) => void): SessionData {
  if (!existsSync(path)) return EMPTY_SESSION;
  const data = parseJson(readFileSync(path, 'utf8'));
  const isWhole = isRecord(data) && [data.board, data.past, data.future].every(Array.isArray) && isRecord(data.looks);
  if (isWhole && data.format === FORMAT && Number(data.version) <= VERSION) return data as unknown as SessionData;
  renameSync(path, `${path}.${Date.now()}`);
  warn(`The saved session is damaged, or from a later release of Sluice. It is kept beside ${path}.`);
  return EMPTY_SESSION;
}

export function saveSession(path: string, data: SessionData): Promise<void> {
  return writeWhole({ name: path, path }, [JSON.stringify({ ...data, format: FORMAT, version: VERSION })], null);
}
