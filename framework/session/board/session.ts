import { EventEmitter } from 'node:events';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { messageOf, UsageError } from '../../../sdk/plugin/errors.js';
import type { RequestInfo } from '../../../sdk/plugin/hooks.js';
import type { Action } from '../../../sdk/view/action.js';
import { headOf } from '../../files/content.js';
import { writeWhole } from '../../files/draft.js';
import { checkFence, type Fence } from '../../files/fence.js';
import { type FileRef, fileIn } from '../../files/file-errors.js';
import { readArchive } from '../../objects/archive.js';
import { EXAMPLE_LOG } from '../../registry/installation.js';
import type { Registry } from '../../registry/registry.js';
import type { LiveEngine } from '../live-engine.js';
import type { WorkspaceData } from '../workspace.js';
import { type Board, type BoardStep, objectsOf, type Ref, refKey, without } from './board.js';
import { boardOf } from './journal.js';
import { chooseInputs, lineageOn, makeStep, type StepWish } from './make-step.js';
import type { Args, Edit } from './protocol.js';
import { BoardResults } from './results.js';
import { loadSession, type SessionData, saveSession, sessionFile } from './saved-session.js';

const [MOST_STEPS, MOST_UNDONE] = [200, 100];

/** One user's workbench: a board, its history, and what is on show. Every edit is saved before it is answered. */
export class Session {
  data: SessionData;
  /** It starts from the time, so that a page that outlives its server still sees it grow. */
  version = Date.now();
  /** Grows when failed work is tried again. */
  attempt = 0;
  readonly problems = new Set<string>();
  readonly results: BoardResults;
  /** Emits `change`, and `cancel` when the user stops all work. */
  readonly events = new EventEmitter().setMaxListeners(0);
  private readonly file: string;
  private editing: Promise<unknown>;
  private lastSlide?: string;

  constructor(
    readonly live: LiveEngine,
    user: string,
  ) {
    this.file = sessionFile(live.root, user);
    this.data = loadSession(this.file, (text) => this.problems.add(text));
    this.results = new BoardResults(live, () => this.changed());
    this.results.follow(this.data.board);
    live.onReload.add(this.onReload);
    const { workspace } = this.data;
    this.editing = Promise.resolve(workspace && this.readWorkspace(workspace))
      .catch((error: unknown) => this.problems.add(messageOf(error)))
      .then(() => this.results.follow(this.data.board));
  }

  get registry(): Registry {
    return this.live.engine.registry;
  }

  /** Settles once the edits so far are done. */
  get ready(): Promise<unknown> {
    return this.editing;
  }

  /** The object on show: the chosen one while it is there, or else the newest. */
  get object(): Ref | undefined {
    const objects = objectsOf(this.data.board);
    const newest = objects.find(({ step }) => step === objects.at(-1)?.step);
    return objects.find((each) => this.data.object && refKey(each) === refKey(this.data.object)) ?? newest;
  }

  /** Edits take turns. One that fails changes nothing. */
  edit(edit: Edit, request?: RequestInfo): Promise<void> {
    const done = this.editing.then(async () => {
      const before = this.data;
      await this.apply(edit, request).catch((error: unknown) => {
        this.data = before;
        this.results.follow(before.board);
        throw error;
      });
      this.lastSlide = edit.op === 'change' && edit.isSlide ? edit.name : undefined;
      this.results.follow(this.data.board);
      await saveSession(this.file, this.data).catch((error: unknown) =>
        this.problems.add(`This session is not being saved. ${messageOf(error)}`),
      );
      this.changed();
    });
    this.editing = done.catch(() => {});
    return done;
  }

  close(): void {
    this.live.onReload.delete(this.onReload);
    this.results.cancelAll();
    this.events.emit('cancel');
  }

  private readonly onReload = (): void => {
    this.results.follow(this.data.board);
    this.retry();
    this.changed();
  };

  private changed(): void {
    this.version++;
    this.events.emit('change');
  }

  private retry(): void {
    this.results.forgetFailures();
    this.attempt++;
  }

  private async apply(edit: Edit, request?: RequestInfo): Promise<unknown> {
    const { board, past, future } = this.data;
    switch (edit.op) {
      case 'add':
        return this.add([edit], request);
      case 'change': {
        const old = this.stepNamed(edit.name);
        const inputs = {
          ...old.inputs,
          ...Object.fromEntries(old.unbound.map((port) => [port, null])),
          ...edit.inputs,
        };
        const wish = { use: old.use, args: edit.args, inputs, apart: !old.isFilter };
        const made = await makeStep(this.live.engine, board.slice(0, board.indexOf(old)), wish, request);
        const changed = board.map((step) => (step === old ? { ...made, name: old.name, isOff: old.isOff } : step));
        return edit.isSlide && this.lastSlide === old.name ? this.set({ board: changed }) : this.commit(changed);
      }
      case 'switch':
        return this.commit(
          board.map((step) =>
            step === this.stepNamed(edit.name) && step.isFilter ? { ...step, isOff: edit.isOff } : step,
          ),
        );
      case 'remove':
        return this.commit(without(board, this.stepNamed(edit.name).name));
      case 'act':
        return this.act(edit.action, request);
      case 'show':
        return this.show(edit.object ?? this.object, edit.view, edit.settings);
      case 'open':
        return this.open(edit.file, request);
      case 'example':
        return this.open(await this.copyExample(), request);
      case 'undo':
        return (
          past.length > 0 &&
          this.set({ board: past[past.length - 1], past: past.slice(0, -1), future: [...future, board] })
        );
      case 'redo':
        return (
          future.length > 0 &&
          this.set({ board: future[future.length - 1], past: [...past, board], future: future.slice(0, -1) })
        );
      case 'cancel':
        this.results.cancelAll();
        return this.events.emit('cancel');
      case 'retry':
        return this.retry();
    }
  }

  private set(changes: Partial<SessionData>): void {
    this.data = { ...this.data, ...changes };
  }

  private commit(board: Board): void {
    if (board.length > MOST_STEPS) throw new UsageError(`A workbench holds up to ${MOST_STEPS} steps. Remove some.`);
    this.set({ board, past: [...this.data.past, this.data.board].slice(-MOST_UNDONE), future: [] });
  }

  private stepNamed(name: string): BoardStep {
    const step = this.data.board.find((each) => each.name === name);
    if (!step) throw new UsageError(`There is no step "${name}" any more.`);
    return step;
  }

  /** Each step goes on what the one before it gave, and all are one undo. */
  private async add(wishes: readonly StepWish[], request?: RequestInfo): Promise<void> {
    let [board, object, looks] = [this.data.board, this.object, this.data.looks];
    for (const wish of wishes) {
      const step = await makeStep(this.live.engine, board, { ...wish, on: wish.on ?? object }, request);
      board = [...board, step];
      if (step.isFilter) continue;
      object = { step: step.name, port: Object.keys(step.outputs)[0] };
      looks = { ...looks, [refKey(object)]: {} };
    }
    this.commit(board);
    this.set({ object, looks });
  }

  private async act({ step, args, next = [] }: Action, request?: RequestInfo): Promise<void> {
    const calls = [{ step, args }, ...next].map((call) => ({ use: this.idFor(call.step), args: call.args }));
    const last = calls[calls.length - 1];
    const view = this.registry.all.get(last.use)?.kind === 'view' ? calls.pop() : undefined;
    if (calls.length > 0) await this.add(calls, request);
    if (!view) return;
    const [object] = Object.values(chooseInputs(this.registry, this.data.board, { use: view.use, on: this.object }));
    this.show(object ?? undefined, view.use, view.args);
  }

  /** The action of a built-in view means the built-in step, even if an outside one has taken its id. */
  private idFor(id: string): string {
    const view = this.object && this.data.looks[refKey(this.object)]?.view;
    const maker = this.data.board.find(({ name }) => name === this.object?.step)?.use;
    const { origin } = this.registry.all.get(view || maker || '') ?? {};
    return this.registry.idFor(id, origin);
  }

  private show(object: Ref | undefined, view?: string, settings?: Args): void {
    if (!object) throw new UsageError('There is nothing to show. Open a file.');
    lineageOn(this.registry, this.data.board, object);
    const look = this.data.looks[refKey(object)] ?? {};
    const changed = view !== undefined && settings ? { ...look.settings, [view]: settings } : look.settings;
    this.set({
      object,
      looks: { ...this.data.looks, [refKey(object)]: { view: view ?? look.view, settings: changed } },
    });
  }

  private fileNamed(name: string): FileRef {
    const file = fileIn(this.live.root, name);
    checkFence(this.live.engine.access?.fence as Fence, file);
    return file;
  }

  private async open(name: string, request?: RequestInfo): Promise<void> {
    if (!(await headOf(this.fileNamed(name), 20)).toString().startsWith('sluice workspace')) {
      const known = this.data.board.find(({ use, args }) => use === 'read' && args.file === name);
      if (known) return this.show({ step: known.name, port: Object.keys(known.outputs)[0] });
      return this.add([{ use: 'read', args: { file: name } }], request);
    }
    this.commit(await this.readWorkspace(name));
    this.set({ workspace: name, object: undefined, looks: {} });
  }

  private async readWorkspace(name: string): Promise<Board> {
    const data = await readArchive<WorkspaceData>('workspace', this.fileNamed(name), this.live.engine.loader);
    const { board, objects } = boardOf(this.registry, data);
    this.results.follow(board);
    for (const [step, outputs] of objects) this.results.store(step, outputs);
    return board;
  }

  private async copyExample(): Promise<string> {
    const content = readFileSync(EXAMPLE_LOG);
    for (let count = 1; ; count++) {
      const file = this.fileNamed(basename(EXAMPLE_LOG).replace('.', count > 1 ? `-${count}.` : '.'));
      const there = await headOf(file, content.length + 1).catch(() => undefined);
      if (!there) await writeWhole(file, [content], null);
      if (!there || there.equals(content)) return file.name;
    }
  }
}
