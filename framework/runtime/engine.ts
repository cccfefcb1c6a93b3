import { setMaxListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { messageOf, UsageError } from '../../sdk/plugin/errors.js';
import type { Hooks, Message, WorkflowInfo } from '../../sdk/plugin/hooks.js';
import type { Display, Medium } from '../../sdk/view/display.js';
import { sweepScratch } from '../files/scratch.js';
import type { RunSettings } from '../registry/config-schema.js';
import { type DiscoveryOptions, discover } from '../registry/discover.js';
import { Loader } from '../registry/loader.js';
import type { Entry, Registry } from '../registry/registry.js';
import { hasParallelSteps, type Plan } from '../workflow/plan.js';
import { makePlan, type Steps } from '../workflow/planner.js';
import type { Executor } from './call.js';
import { createHooks } from './hooks.js';
import { InlineExecutor } from './inline-executor.js';
import type { Provenance } from './provenance/provenance.js';
import { type Environment, type Frame, Run } from './run.js';
import type { Scheduler } from './scheduler.js';
import { Services } from './services.js';
import { checkLimits, type Limits } from './workers/limits.js';

/** How a host finds plugins and runs them. */
export interface HostOptions extends DiscoveryOptions, RunSettings {
  /** Runs every step on a worker thread, so that a signal stops even a busy one. A limit implies it. */
  readonly isolate?: boolean;
  /** Receives warnings and notes. By default, warnings go to standard error. */
  readonly onMessage?: (message: Message) => void;
}

/** How one plan is run. */
export interface Execution {
  readonly signal?: AbortSignal;
  /** Whether every object must outlive the run, as in the shell. */
  readonly keepAll?: boolean;
  /** What the hooks are given. */
  readonly workflow?: WorkflowInfo;
}

/** What the command line and the code API share: a registry, hooks and executors. */
export class Engine implements Environment {
  readonly hooks: Hooks = createHooks();
  readonly cwd: string;
  readonly jobs: number;
  readonly limits: Limits;
  readonly loader: Loader;
  readonly services: Services;
  private readonly inline: Executor;
  private readonly isolated: boolean;
  private workers?: Promise<Executor>;
  private tracing?: Promise<Provenance>;
  private runs = 0;

  private constructor(
    readonly registry: Registry,
    readonly options: HostOptions,
  ) {
    const { timeout, memory, plugins = [], jobs = availableParallelism() } = options;
    this.cwd = resolve(options.cwd ?? '');
    this.limits = checkLimits({ timeout, memory }, jobs);
    this.isolated = Boolean(options.isolate || timeout || memory);
    const bound = registry.entries().find(({ kind, origin }) => origin.kind === 'code' && kind !== 'hook');
    if (bound && this.isolated) {
      throw new UsageError(
        `Limits and isolation need worker threads, which cannot be given the class ${bound.origin.name}.\nPut the path of its file in "plugins" instead.`,
      );
    }
    this.jobs = bound ? 1 : jobs;
    const classes = plugins.filter((plugin) => typeof plugin !== 'string');
    this.loader = new Loader(registry, classes);
    this.services = new Services(this.loader, registry.ofKind('service'));
    this.inline = new InlineExecutor(registry, this.services);
  }

  static async start(options: HostOptions): Promise<Engine> {
    const { registry, settings } = await discover(options);
    const given = Object.entries(options).filter(([, value]) => value !== undefined);
    const engine = new Engine(registry, { ...settings, ...Object.fromEntries(given) });
    engine.hooks.message.tap('messages', (_, message) => engine.tell(message));
    for (const text of registry.problems) engine.tell({ level: 'warning', text });
    for (const entry of registry.ofKind('hook')) await engine.attach(entry);
    const { cache } = engine.options;
    if (cache) new (await import('./provenance/cache.js')).Cache(cache, await engine.provenance(), engine.hooks);
    sweepScratch();
    return engine;
  }

  tell(message: Message): void {
    if (this.options.onMessage) this.options.onMessage(message);
    else if (message.level === 'warning') console.warn(`warning: ${message.text}`);
  }

  plan(steps: Steps): Promise<Plan> {
    return makePlan(this.registry, steps, this.cwd);
  }

  /** Runs a plan. The failures of its steps are in the result; only what stops it from starting is thrown. */
  async execute(plan: Plan, { signal, keepAll, workflow = { text: plan.text } }: Execution = {}): Promise<Scheduler> {
    const known = plan.swept ? undefined : plan.nodes.find(({ failure }) => failure)?.failure;
    if (known) throw known;
    const parallel = this.jobs > 1 && hasParallelSteps(plan);
    let failure: Error | undefined;
    try {
      await this.hooks.beforeWorkflow.promise(workflow);
      const scheduler = await this.withRun(workflow, signal, (run, frame) =>
        run.plan(plan, { ...frame, parallel }, keepAll),
      );
      [failure] = scheduler.failures();
      return scheduler;
    } catch (error) {
      failure = error as Error;
      throw error;
    } finally {
      await this.hooks.afterWorkflow.promise(workflow, failure);
    }
  }

  view(object: object, medium: Medium, signal?: AbortSignal): Promise<Display[]> {
    return this.withRun({ text: 'view' }, signal, (run, frame) => run.view(object, medium, frame));
  }

  async executorFor(parallel: boolean): Promise<Executor> {
    if (!parallel && !this.isolated) return this.inline;
    this.workers ??= import('./workers/worker-executor.js').then(
      ({ WorkerExecutor }) => new WorkerExecutor(this.registry, this.loader, this.jobs, this.limits),
    );
    return this.workers;
  }

  /** Starts to hash what steps read, which only the cache and run records need. */
  provenance(): Promise<Provenance> {
    const { registry, loader, cwd, hooks, options } = this;
    this.tracing ??= import('./provenance/provenance.js').then(
      ({ Provenance }) => new Provenance(registry, loader, cwd, hooks, options.cache && resolve(cwd, options.cache)),
    );
    return this.tracing;
  }

  async close(): Promise<void> {
    const { workers } = this;
    this.workers = undefined;
    await (await workers)?.close();
    await this.inline.close();
  }

  private async withRun<T>(
    workflow: WorkflowInfo,
    given: AbortSignal | undefined,
    work: (run: Run, frame: Frame) => Promise<T>,
  ): Promise<T> {
    const id = ++this.runs;
    const signal = AbortSignal.any(given ? [given] : []);
    setMaxListeners(0, signal);
    try {
      return await work(new Run(id, workflow, this), { signal, parallel: false, depth: 0 });
    } finally {
      await (await this.workers)?.endRun(id);
      await this.inline.endRun(id);
    }
  }

  private async attach(entry: Entry): Promise<void> {
    try {
      await ((await this.services.instantiate(entry)) as { attach(hooks: Hooks): unknown }).attach(this.hooks);
    } catch (error) {
      this.tell({ level: 'warning', text: `"${entry.id}" of ${entry.origin.name} is set aside: ${messageOf(error)}` });
    }
  }
}
