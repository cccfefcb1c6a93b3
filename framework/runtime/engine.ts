import { setMaxListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { messageOf, SluiceError, UsageError } from '../../sdk/plugin/errors.js';
import type { Hooks, Message, RequestInfo, WorkflowInfo } from '../../sdk/plugin/hooks.js';
import type { Display, Medium } from '../../sdk/view/display.js';
import { InputGuard } from '../files/input-guard.js';
import { Refusal } from '../files/refusal.js';
import { sweepScratch } from '../files/scratch.js';
import type { Streams } from '../files/streams.js';
import type { Limits, RunSettings } from '../registry/config-schema.js';
import { Loader } from '../registry/loader.js';
import type { Entry, Registry } from '../registry/registry.js';
import type { FileAccess } from '../workflow/node-factory.js';
import { hidePasswords } from '../workflow/passwords.js';
import { hasParallelSteps, type Plan } from '../workflow/plan.js';
import { makePlan, type Steps } from '../workflow/planner.js';
import type { Executor } from './call.js';
import { type DiscoveryOptions, discover } from './discover.js';
import { guardPlan } from './guard-plan.js';
import { createHooks } from './hooks.js';
import { InlineExecutor } from './inline-executor.js';
import { MessageRelay } from './message-relay.js';
import type { Provenance } from './provenance/provenance.js';
import { reclaimDisk } from './reclaim.js';
import { type CallSite, Run } from './run.js';
import type { Scheduler, SchedulerOptions } from './scheduler.js';
import { Services } from './services.js';
import { checkLimits } from './workers/limits.js';

/** How a host finds plugins and runs them. */
export interface HostOptions extends DiscoveryOptions, RunSettings {
  /** Runs every step on a worker thread, so that a signal stops even a busy one. A limit implies it. */
  readonly isolate?: boolean;
  /** Runs every step on the main thread, one at a time, where a debugger can stop in it. Limits are then not enforced. */
  readonly inline?: boolean;
  /** The URL of a Redis server whose workers take the steps that can run side by side. It implies `isolate`. */
  readonly queue?: string;
  /** Remembers what `originOf` tells, which keeps an original in memory for as long as what was filtered from it. */
  readonly origins?: boolean;
  /** @internal A server's folder for data. Plugins and the configuration are still found from `cwd`. */
  readonly root?: string;
  /** Receives warnings and notes. By default, warnings go to standard error. */
  readonly onMessage?: (message: Message) => void;
}

/** Who wants a plan. */
export interface Asker {
  readonly request?: RequestInfo;
  readonly streams?: Streams;
}

/** How one plan is run. */
export interface Execution extends SchedulerOptions {
  readonly signal?: AbortSignal;
  /** Somebody waits for it at a screen. */
  readonly isInteractive?: boolean;
  readonly request?: RequestInfo;
  /** What the hooks are given, if not the plan's text and the request. */
  readonly workflow?: WorkflowInfo;
  /** Knows of files that were read before this plan, which it must not replace either. */
  readonly guard?: InputGuard;
}

/** What the command line and the code API share: a registry, hooks and executors. */
export class Engine {
  readonly hooks: Hooks = createHooks();
  readonly cwd: string;
  /** Without it, steps may use no files. */
  access?: FileAccess;
  jobs: number;
  readonly limits: Limits;
  readonly loader: Loader;
  readonly services: Services;
  private readonly inline: Executor;
  private readonly isolated: boolean;
  private readonly canUseWorkers: boolean;
  private readonly threads: number;
  private queue?: Executor;
  private workers?: Promise<Executor>;
  private processes?: Promise<Executor>;
  private tracing?: Promise<Provenance>;
  private readonly messages = new MessageRelay((message) => this.tell(message));
  private runs = 0;
  private isClosed = false;

  private constructor(
    readonly registry: Registry,
    readonly options: HostOptions,
    isSealed: boolean,
  ) {
    const { timeout, memory, plugins = [], jobs = availableParallelism() } = options;
    this.cwd = resolve(options.root ?? options.cwd ?? '');
    this.access = isSealed ? undefined : { cwd: this.cwd };
    this.limits = checkLimits({ timeout, memory }, jobs);
    this.isolated = !options.inline && Boolean(options.isolate || options.queue || timeout || memory);
    const bound = registry.entries().find(({ kind, origin }) => origin.kind === 'code' && kind !== 'hook');
    if (bound && this.isolated) {
      throw new UsageError(
        `Limits, isolation and queues need worker threads, which cannot be given the class ${bound.origin.name}.\nPut the path of its file in "plugins" instead.`,
      );
    }
    this.canUseWorkers = !bound && !options.inline;
    this.jobs = this.canUseWorkers ? jobs : 1;
    this.threads = options.queue ? Math.min(jobs, availableParallelism()) : this.jobs;
    const classes = plugins.filter((plugin) => typeof plugin !== 'string');
    this.loader = new Loader(registry, classes);
    this.services = new Services(this.loader, registry.ofKind('service'));
    this.inline = new InlineExecutor(registry, this.services);
  }

  /** The steps of a sealed engine can name no file. */
  static async start(options: HostOptions, isSealed = false): Promise<Engine> {
    const { registry, settings } = await discover(options);
    const given = Object.entries(options).filter(([, value]) => value !== undefined);
    const engine = new Engine(registry, { ...settings, ...Object.fromEntries(given) }, isSealed);
    for (const text of registry.problems) engine.tell({ level: 'warning', text });
    sweepScratch();
    return engine.prepare();
  }

  /** Another engine with the same plugins. */
  withOptions(options: HostOptions): Promise<Engine> {
    return new Engine(this.registry, options, this.access === undefined).prepare();
  }

  tell(message: Message): void {
    if (this.options.onMessage) this.options.onMessage(message);
    else if (message.level === 'warning') console.warn(`warning: ${message.text}`);
  }

  /** The hooks hear of a step that is refused. */
  async plan(steps: Steps, { request, streams }: Asker = {}): Promise<Plan> {
    if (this.isClosed) throw new UsageError('This host is closed. Start another with createHost.');
    return makePlan(this.registry, steps, this.access && { ...this.access, streams }).catch((error: unknown) =>
      this.rethrow(error, { text: hidePasswords(this.registry, steps.text), request }),
    );
  }

  /** Tells the hooks of a refusal, and throws it or any other error again. */
  async rethrow(error: unknown, workflow: WorkflowInfo): Promise<never> {
    if (error instanceof Refusal)
      await this.hooks.refused.promise(workflow, { plugin: error.plugin, reason: error.message });
    throw error;
  }

  /** Runs a plan. The failures of its steps are in the result; only what stops it from starting is thrown. */
  async execute(plan: Plan, execution: Execution = {}): Promise<Scheduler> {
    const {
      request,
      workflow = { text: plan.text, ...(request && { request }) },
      guard = new InputGuard(),
    } = execution;
    await guardPlan(guard, this.registry, plan);
    const known = plan.swept ? undefined : plan.nodes.find(({ failure }) => failure)?.failure;
    if (known) throw known;
    // Even one at a time, a sweep's branches need workers, so that an accident in one spares the others.
    const spreads = this.jobs > 1 || this.queue !== undefined || (plan.swept && this.canUseWorkers);
    const parallel = spreads && hasParallelSteps(plan);
    let failure: Error | undefined;
    if (plan.swept) this.messages.hold(workflow);
    try {
      await this.hooks.beforeWorkflow.promise(workflow);
      const scheduler = await this.withRun(workflow, execution, guard, (run, site) =>
        run.plan(plan, { ...site, parallel }, execution),
      );
      [failure] = scheduler.failures();
      if (failure) await reclaimDisk();
      return scheduler;
    } catch (error) {
      failure = error as Error;
      throw error;
    } finally {
      this.messages.release(workflow);
      await this.hooks.afterWorkflow.promise(workflow, failure);
    }
  }

  view(object: object, medium: Medium, signal?: AbortSignal): Promise<Display[]> {
    return this.withRun({ text: 'view' }, { signal }, new InputGuard(), (run, site) => run.view(object, medium, site));
  }

  /** The queue or the workers, if `parallel` work or a limit calls for them; else the host's thread. */
  async executorFor(entry: Entry, parallel: boolean): Promise<Executor> {
    const { kind } = entry;
    // Files are on this machine, and a view costs less than its object's journey.
    if (this.queue && parallel && kind !== 'importer' && kind !== 'exporter' && kind !== 'view') return this.queue;
    return this.localExecutor(entry, parallel);
  }

  /** Keeps a worker ready, so that no step has to wait for one to start. */
  async keepWorkerReady(): Promise<void> {
    await this.threadExecutor(1);
  }

  private async localExecutor({ language }: Entry, parallel: boolean): Promise<Executor> {
    if (language) return this.processExecutor();
    return parallel || this.isolated ? this.threadExecutor() : this.inline;
  }

  private processExecutor(): Promise<Executor> {
    this.processes ??= import('./processes/process-executor.js').then(
      ({ ProcessExecutor }) => new ProcessExecutor(this.registry, this.services, this.threads, this.limits),
    );
    return this.processes;
  }

  private threadExecutor(readyThreads = 0): Promise<Executor> {
    this.workers ??= import('./workers/worker-executor.js').then(
      ({ WorkerExecutor }) => new WorkerExecutor(this.registry, this.loader, this.threads, this.limits, readyThreads),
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
    this.isClosed = true;
    const { workers } = this;
    this.workers = undefined;
    await this.queue?.close();
    await (await workers)?.close();
    // A Python file has had a process since it was declared.
    if ([...this.registry.all.values()].some(({ language }) => language)) await (await this.processExecutor()).close();
    await this.inline.close();
    await reclaimDisk();
  }

  private async prepare(): Promise<Engine> {
    const { registry, loader, limits, hooks } = this;
    const { cache, queue, jobs } = this.options;
    hooks.message.tap('messages', (step, message) => this.messages.pass(step, message));
    for (const entry of registry.ofKind('hook')) await this.attach(entry);
    if (cache) new (await import('./provenance/cache.js')).Cache(cache, await this.provenance(), hooks, Boolean(queue));
    if (queue) {
      const client = {
        registry,
        loader,
        limits,
        local: (id: string) => this.localExecutor(registry.get(id), true),
        tell: this.tell.bind(this),
      };
      this.queue = await (await import('./queue/queue-executor.js')).QueueExecutor.connect(queue, client);
      this.jobs = jobs ?? this.queue.jobs;
    }
    return this;
  }

  private async withRun<T>(
    workflow: WorkflowInfo,
    { signal: given, isInteractive }: Execution,
    guard: InputGuard,
    work: (run: Run, site: CallSite) => Promise<T>,
  ): Promise<T> {
    const id = ++this.runs;
    const signal = AbortSignal.any(given ? [given] : []);
    setMaxListeners(0, signal);
    try {
      return await work(new Run(id, workflow, this, guard), { signal, parallel: false, depth: 0, isInteractive });
    } finally {
      const ended = this.endRun(id);
      // A worker that is busy with a long step is late to dispose of this run's services, and a click need not wait for that.
      if (isInteractive) ended.catch(() => {});
      else await ended;
    }
  }

  private async endRun(id: number): Promise<void> {
    await this.queue?.endRun(id);
    await (await this.workers)?.endRun(id);
    await this.inline.endRun(id);
  }

  private async attach(entry: Entry): Promise<void> {
    try {
      await ((await this.services.instantiate(entry)) as { attach(hooks: Hooks): unknown }).attach(this.hooks);
    } catch (error) {
      const place = this.registry.required.get(entry.id);
      if (place)
        throw new SluiceError(`${place}: nothing runs without "${entry.id}", which failed: ${messageOf(error)}`);
      this.tell({ level: 'warning', text: `"${entry.id}" of ${entry.origin.name} is set aside: ${messageOf(error)}` });
    }
  }
}
