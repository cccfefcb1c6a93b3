import { unwatchFile, watchFile } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Outputs } from '../../sdk/plugin/catalogue.js';
import { InputError, messageOf } from '../../sdk/plugin/errors.js';
import type { Message, RequestInfo, WorkflowInfo } from '../../sdk/plugin/hooks.js';
import { isWithin, realPathOf } from '../files/fence.js';
import { isFolder } from '../files/file-errors.js';
import type { Streams } from '../files/streams.js';
import { ROOT } from '../registry/installation.js';
import { sluiceHome } from '../registry/packages/store.js';
import { Engine, type HostOptions } from '../runtime/engine.js';
import type { Scheduler, SchedulerOptions } from '../runtime/scheduler.js';
import type { Plan } from '../workflow/plan.js';
import type { Steps } from '../workflow/planner.js';
import { PluginFiles } from './plugin-files.js';
import { ResultStore, type StepListener } from './result-store.js';

/** Who asked for some steps, and follows them. */
export interface Watcher {
  readonly request?: RequestInfo;
  readonly signal?: AbortSignal;
  readonly streams?: Streams;
  /** Of the step that has just started or advanced. */
  onProgress?(share: number | undefined, step: string): void;
  onMessage?(message: Message): void;
  /** Makes it a click in the workbench, whose results are shared through the store. It is called before the plan runs. */
  listen?(plan: Plan): StepListener & Pick<SchedulerOptions, 'signalOf'>;
}

const WATCH_MS = 250;

/** A server's engine. Its steps run on workers and inside one folder, and it can start anew when a plugin file changes. */
export class LiveEngine {
  engine!: Engine;
  /** Why plugins were set aside, or could not be loaded again. */
  problems: readonly string[] = [];
  readonly onReload = new Set<() => void>();
  private readonly watchers = new WeakMap<WorkflowInfo, Watcher>();
  private readonly listeners = new WeakMap<WorkflowInfo, StepListener>();
  private readonly pluginFiles = new PluginFiles();
  /** How many runs each engine has. One that was replaced is closed after its last. */
  private readonly runs = new Map<Engine, number>();
  private readonly watched = new Set<string>();
  private reloading = Promise.resolve();

  private constructor(
    readonly root: string,
    private readonly options: HostOptions,
    readonly store: ResultStore,
  ) {}

  static async start(root: string, options: HostOptions, maxResultBytes: number): Promise<LiveEngine> {
    if (!isFolder(root)) throw new InputError({ file: root }, 'there is no such folder.', 'Check --root.');
    const live = new LiveEngine(realPathOf(resolve(root)) as string, options, new ResultStore(maxResultBytes));
    live.engine = await live.startEngine();
    live.problems = live.engine.registry.problems;
    return live;
  }

  async execute(steps: Steps, watcher: Watcher): Promise<Scheduler> {
    const { engine } = this;
    const { request, signal } = watcher;
    this.runs.set(engine, (this.runs.get(engine) ?? 0) + 1);
    try {
      const plan = await engine.plan(steps, watcher);
      const [workflow, listener] = [{ text: plan.text, request }, watcher.listen?.(plan)];
      this.watchers.set(workflow, watcher);
      if (listener) this.listeners.set(workflow, listener);
      return await engine.execute(plan, {
        workflow,
        signal,
        ...(listener && { signalOf: listener.signalOf, keepAll: true, isInteractive: true }),
      });
    } finally {
      this.runs.set(engine, (this.runs.get(engine) ?? 0) - 1);
      void this.closeIfSpent(engine);
    }
  }

  async outputsOf(steps: Steps, watcher: Watcher): Promise<Outputs> {
    return (await this.execute(steps, watcher)).outcome() as Outputs;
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
    await Promise.all([...new Set([this.engine, ...this.runs.keys()])].map((engine) => engine.close()));
  }

  private async reload(): Promise<void> {
    const old = this.engine;
    const fresh = await this.startEngine().catch(messageOf);
    this.problems =
      typeof fresh === 'string' ? [fresh] : [...this.pluginFiles.problems.values(), ...fresh.registry.problems];
    if (typeof fresh !== 'string') this.engine = fresh;
    this.watch();
    for (const listener of this.onReload) listener();
    await this.closeIfSpent(old);
  }

  private async closeIfSpent(engine: Engine): Promise<void> {
    if (this.runs.get(engine)) return;
    this.runs.delete(engine);
    if (engine !== this.engine) await engine.close();
  }

  private async startEngine(): Promise<Engine> {
    const engine = await Engine.start({
      ...this.options,
      isolate: true,
      root: this.root,
      loadPlugin: this.pluginFiles.load,
    });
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

    this.store.attach(engine, (workflow) => this.listeners.get(workflow));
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
