import { unwatchFile, watchFile } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Outputs } from '../../sdk/plugin/catalogue.js';
import { InputError, messageOf } from '../../sdk/plugin/errors.js';
import type { Message, RequestInfo, WorkflowInfo } from '../../sdk/plugin/hooks.js';
import { isWithin, realPathOf } from '../files/fence.js';
import { isFolder } from '../files/file-errors.js';
import type { Streams } from '../files/streams.js';
import { sha256 } from '../objects/digest.js';
import { ROOT } from '../registry/installation.js';
import { sluiceHome } from '../registry/packages/store.js';
import type { Entry } from '../registry/registry.js';
import { Engine, type HostOptions } from '../runtime/engine.js';
import type { Scheduler } from '../runtime/scheduler.js';
import type { Steps } from '../workflow/planner.js';

/** Who asked for some steps, and follows them. */
export interface Watcher {
  readonly request?: RequestInfo;
  readonly signal?: AbortSignal;
  readonly streams?: Streams;
  /** Of the step that has just started or advanced. */
  onProgress?(share: number | undefined, step: string): void;
  onMessage?(message: Message): void;
}

const WATCH_MS = 250;

/** A server's engine. Its steps run on workers and inside one folder, and it can start anew when a plugin file changes. */
export class LiveEngine {
  engine!: Engine;
  /** Why plugins were set aside, or could not be loaded again. */
  problems: readonly string[] = [];
  readonly onReload = new Set<() => void>();
  private readonly watchers = new WeakMap<WorkflowInfo, Watcher>();
  private readonly watched = new Set<string>();
  private reloading = Promise.resolve();

  private constructor(
    readonly root: string,
    private readonly options: HostOptions,
  ) {}

  static async start(root: string, options: HostOptions): Promise<LiveEngine> {
    if (!isFolder(root)) throw new InputError({ file: root }, 'there is no such folder.', 'Check --root.');
    const live = new LiveEngine(realPathOf(resolve(root)) as string, options);
    live.engine = await live.startEngine();
    live.problems = live.engine.registry.problems;
    return live;
  }

  async execute(steps: Steps, watcher: Watcher): Promise<Scheduler> {
    const { engine } = this;
    const { request, signal } = watcher;
    const plan = await engine.plan(steps, watcher);
    const workflow = { text: plan.text, request };
    this.watchers.set(workflow, watcher);
    return engine.execute(plan, { workflow, signal });
  }

  async outputsOf(steps: Steps, watcher: Watcher): Promise<Outputs> {
    return (await this.execute(steps, watcher)).outcome() as Outputs;
  }

  /** Changes when the file of one of these plugins has been loaded anew. */
  versionOf(entries: readonly (Entry | undefined)[]): string {
    return sha256(
      ...entries.flatMap((entry) => (entry?.origin.kind === 'file' ? (entry.origin.digest ?? entry.origin.base) : [])),
    );
  }

  /** From now on, saving a plugin file loads it again. */
  watch(): void {
    const named = (this.options.plugins ?? []).flatMap((plugin) => (typeof plugin === 'string' ? resolve(plugin) : []));
    const parts = [...this.engine.registry.all.values()].flatMap(({ origin }) => origin.files ?? []);
    for (const path of [...named, ...parts].filter((each) => !each.includes('node_modules'))) {
      if (this.watched.has(path)) continue;
      this.watched.add(path);
      watchFile(path, { interval: WATCH_MS, persistent: false }, () => {
        this.reloading = this.reloading.then(() => this.reload());
      });
    }
  }

  async close(): Promise<void> {
    for (const path of this.watched) unwatchFile(path);
    await this.reloading;
    await this.engine.close();
  }

  /** A file with a mistake leaves its last working version in use. */
  private async reload(): Promise<void> {
    const old = this.engine;
    const fresh = await this.startEngine().catch(messageOf);
    this.problems = typeof fresh === 'string' ? [fresh] : fresh.registry.problems;
    if (typeof fresh !== 'string') {
      const isWorse = this.problems.length > old.registry.problems.length;
      if (!isWorse) this.engine = fresh;
      await (isWorse ? fresh : old).close();
      this.watch();
    }
    for (const listener of this.onReload) listener();
  }

  private async startEngine(): Promise<Engine> {
    const engine = await Engine.start({ ...this.options, isolate: true, root: this.root });
    await engine.keepWorkerReady();
    const { root } = this;
    const { cache } = engine.options;
    const origins = new Set([...engine.registry.all.values()].map(({ origin }) => origin));
    const code = [...origins].flatMap(({ kind, base, files = [] }) =>
      kind === 'package' ? fileURLToPath(base) : files,
    );
    const named = (this.options.plugins ?? []).filter((plugin) => typeof plugin === 'string');
    const own = [sluiceHome(), fileURLToPath(new URL('dist', ROOT)), process.env.SLUICE_CONFIG, cache];
    const reserved = [...code, ...named, ...own].flatMap((path) => (path && realPathOf(resolve(path))) || []);
    // A root inside a package's folder is still a place for data.
    engine.access = { cwd: root, fence: { root, reserved: reserved.filter((path) => !isWithin(path, root)) } };

    const { hooks } = engine;
    hooks.beforeStep.tap(
      'watchers',
      ({ workflow, parent, label }) => void (parent ?? this.watchers.get(workflow)?.onProgress?.(undefined, label)),
    );
    hooks.progress.tap(
      'watchers',
      ({ workflow, parent, label }, share) => parent ?? this.watchers.get(workflow)?.onProgress?.(share, label),
    );
    hooks.message.tap('watchers', ({ workflow }, message) => this.watchers.get(workflow)?.onMessage?.(message));
    return engine;
  }
}
