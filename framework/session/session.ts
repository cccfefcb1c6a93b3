import { randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../sdk/plugin/errors.js';
import { applyEdit, type Edit, type Editor, type Outcome } from '../document/commands.js';
import { emptyDocument, type WorkflowDocument } from '../document/document.js';
import { DocumentFile } from '../document/document-file.js';
import type { Registry } from '../registry/registry.js';
import { DocumentRunner } from './document-runner.js';
import type { LiveEngine } from './live-engine.js';
import { loadWorkspace } from './saved-objects.js';
import { Scenes } from './scenes.js';

const [MAX_WAIT_MS, POLL_MS, PROGRESS_MS] = [20_000, 500, 100];

/** One user's document on a server. It has nothing on show: every request says what it is about. */
export class Session {
  document: WorkflowDocument = emptyDocument(randomUUID());
  /** Grows with every change, of progress too. It starts from the time, so that a page that outlives its server still sees it grow. */
  version = Date.now();
  readonly problems = new Set<string>();
  readonly runner: DocumentRunner;
  readonly scenes = new Scenes(this);
  private readonly events = new EventEmitter().setMaxListeners(0);
  private readonly file: DocumentFile;
  private editing: Promise<unknown> = Promise.resolve();

  constructor(
    readonly live: LiveEngine,
    user: string,
    key: string,
  ) {
    this.file = new DocumentFile(live.root, user, key);
    this.runner = new DocumentRunner(live, () => this.changed());
    live.onReload.add(this.onReload);
  }

  get registry(): Registry {
    return this.live.engine.registry;
  }

  /** Takes up what another server has saved, and notices files that have changed. */
  refresh(): Promise<void> {
    return this.inTurn(async () => {
      await this.load();
      this.runner.checkFiles();
    });
  }

  /** An edit is saved before it is answered. One that fails changes nothing. */
  edit(edit: Edit, editor: Pick<Editor, 'author' | 'seen' | 'request'>): Promise<Outcome> {
    const workspaceSteps: Editor['workspaceSteps'] = async (file) => (await loadWorkspace(this.live, file)).steps;
    return this.inTurn(async () => {
      for (;;) {
        await this.load();
        const outcome = await applyEdit(this.document, edit, { ...editor, engine: this.live.engine, workspaceSteps });
        const isSaved = await this.file
          .write(outcome.document)
          .catch((error: unknown) => this.problems.add(`This session is not being saved. ${messageOf(error)}`));
        if (!isSaved) continue;
        this.take(outcome.document);
        if (edit.op === 'retry')
          this.runner.renew((name, { error }) => error !== undefined && edit.names.includes(name));
        return outcome;
      }
    });
  }

  /** Settles when `version` is no longer the current one, or after a while. */
  async changeFrom(version: number, signal: AbortSignal): Promise<void> {
    if (version !== this.version) return;
    for (const end = Date.now() + MAX_WAIT_MS; version === this.version && Date.now() < end && !signal.aborted; ) {
      await once(this.events, 'change', { signal: AbortSignal.timeout(POLL_MS) }).catch(() => this.refresh());
    }
    // The pause gathers the many small changes of a step's progress.
    await sleep(PROGRESS_MS);
  }

  close(): void {
    this.live.onReload.delete(this.onReload);
    this.runner.close();
  }

  /** A step may have failed for a plugin that is now mended. One that was cancelled stays so. */
  private readonly onReload = (): void => this.runner.renew((_, { error }) => error !== undefined);

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const done = this.editing.then(work);
    this.editing = done.catch(() => {});
    return done;
  }

  private async load(): Promise<void> {
    const warn = (text: string): void => {
      this.problems.add(text);
      this.changed();
    };
    const saved = await this.file
      .readIfChanged(warn)
      .catch((error: unknown) => warn(`The saved session cannot be read. ${messageOf(error)}`));
    if (saved) this.take(saved);
  }

  private take(document: WorkflowDocument): void {
    this.document = document;
    this.runner.follow(document);
    this.changed();
  }

  private changed(): void {
    this.version++;
    this.events.emit('change');
  }
}
