// Keeps a workbench's document in Sluice's home, where no request can reach it. docs/formats.md describes the file.
import { randomUUID } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { writeWhole } from '../files/draft.js';
import { isRecord, parseJson } from '../files/json.js';
import { stampOf } from '../files/stamp.js';
import { sha256 } from '../objects/digest.js';
import { sluiceHome } from '../registry/packages/store.js';
import { emptyDocument, isWhole, MAIN, type StepList, type WorkflowDocument } from './document.js';
import { changeBetween } from './history.js';
import { DOCUMENT_PARTS, listOf, validatorOf } from './schemas.js';

const [FORMAT, VERSION] = ['sluice-workbench', 2];
/** A write takes far less, so an older lock is that of a process that was killed. */
const STALE_LOCK_MS = 5000;
const STEP_LISTS = listOf(DOCUMENT_PARTS.steps);

const stemOf = (root: string, user: string): string =>
  join(sluiceHome(), 'workbench', sha256(JSON.stringify([root, user])).slice(0, 32));

/** A user's documents that have steps, the latest first. */
export async function savedDocuments(
  root: string,
  user: string,
): Promise<{ key: string; document: WorkflowDocument; savedAt: number }[]> {
  const stem = stemOf(root, user);
  const found = [];
  for (const name of existsSync(dirname(stem)) ? readdirSync(dirname(stem)) : []) {
    const [isOwn, key = MAIN] = new RegExp(`^${basename(stem)}(?:-(\\w+))?\\.json$`).exec(name) ?? [];
    const document = isOwn && (await new DocumentFile(root, user, key).readIfChanged(() => {}));
    if (document && document.steps.length > 0)
      found.push({ key, document, savedAt: statSync(join(dirname(stem), name)).mtimeMs });
  }
  return found.sort((a, b) => b.savedAt - a.savedAt);
}

/** Several servers may share the file. Each writes only over the version that it has read. */
export class DocumentFile {
  private readonly path: string;
  private stamp: string | null = null;

  constructor(root: string, user: string, key: string) {
    this.path = `${stemOf(root, user)}${key === MAIN ? '' : `-${key}`}.json`;
  }

  /** The saved document, if the file has changed. Of a damaged file a copy is kept, `warn` is told, and the sound parts are used. */
  async readIfChanged(warn: (text: string) => void): Promise<WorkflowDocument | undefined> {
    const stamp = stampOf(this.path);
    if (stamp === this.stamp) return undefined;
    this.stamp = stamp;
    if (stamp === null) return undefined;
    const parts = await partsOf(parseJson(readFileSync(this.path, 'utf8')));
    if (Object.keys(parts).length === Object.keys(DOCUMENT_PARTS).length) return parts as WorkflowDocument;
    const copy = `${this.path}.${Math.round(statSync(this.path).mtimeMs)}`;
    copyFileSync(this.path, copy);
    const loss = parts.steps
      ? 'Its steps are here, but perhaps not what could be undone'
      : 'Its steps cannot be opened';
    warn(`The saved session is damaged, or from a later release of Sluice. ${loss}. It is kept as ${copy}.`);
    return parts.steps && { ...emptyDocument(randomUUID()), ...parts };
  }

  /** False if another server has written since this one read. */
  async write(document: WorkflowDocument): Promise<boolean> {
    const { path } = this;
    await lock(`${path}.lock`);
    try {
      if (stampOf(path) !== this.stamp) return false;
      await writeWhole({ name: path, path }, [JSON.stringify({ format: FORMAT, version: VERSION, ...document })], null);
      this.stamp = stampOf(path);
      return true;
    } finally {
      rmSync(`${path}.lock`, { recursive: true, force: true });
    }
  }
}

/** Only one process can make a folder. */
async function lock(path: string): Promise<void> {
  mkdirSync(dirname(path), { recursive: true });
  for (;;) {
    try {
      return mkdirSync(path);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
      const age = Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Date.now());
      if (Math.abs(age) > STALE_LOCK_MS) rmSync(path, { recursive: true, force: true });
      await sleep(10);
    }
  }
}

async function partsOf(saved: unknown): Promise<Partial<WorkflowDocument>> {
  if (!isRecord(saved) || saved.format !== FORMAT || !(Number(saved.version) <= VERSION)) return {};
  const data = saved.version === 1 ? await migrate(saved) : saved;
  const parts: Record<string, unknown> = {};
  for (const [key, schema] of Object.entries(DOCUMENT_PARTS))
    if ((await validatorOf(schema))(data[key])) parts[key] = data[key];
  return parts.steps && isWhole(parts.steps as StepList) ? parts : {};
}

/** Version 1 has every earlier and undone list of steps whole, and one workspace for all steps. */
async function migrate({
  board,
  past,
  future,
  object,
  looks,
  workspace,
}: Record<string, unknown>): Promise<Record<string, unknown>> {
  const areLists = await validatorOf(STEP_LISTS);
  if (!areLists([board])) return {};
  const marked = (steps: unknown): StepList =>
    (steps as StepList).map((step) =>
      typeof workspace === 'string' ? { ...step, from: workspace, isSaved: true } : step,
    );
  const changesAlong = (lists: unknown[]): unknown[] =>
    lists
      .slice(1)
      .map((steps, index) => changeBetween(marked(lists[index]), marked(steps), ''))
      .filter(({ steps }) => steps.length > 0);
  return {
    ...emptyDocument(sha256(JSON.stringify(board)).slice(0, 32)),
    steps: marked(board),
    done: areLists(past) && changesAlong([...(past as unknown[]), board]),
    undone: areLists(future) && changesAlong([board, ...(future as unknown[]).toReversed()]).reverse(),
    bookmark: { object, choices: looks },
  };
}
