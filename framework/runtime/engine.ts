import { setMaxListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { messageOf } from '../../sdk/plugin/errors.js';
import type { Hooks, Message } from '../../sdk/plugin/hooks.js';
import type { Display, Medium } from '../../sdk/view/display.js';
import { sweepScratch } from '../files/scratch.js';
import { type DiscoveryOptions, discover } from '../registry/discover.js';
import { Loader } from '../registry/loader.js';
import type { Entry, Registry } from '../registry/registry.js';
import { hasParallelSteps, type Plan } from '../workflow/plan.js';
import { makePlan, type PlanRequest } from '../workflow/planner.js';
import type { Executor } from './call.js';
import { createHooks } from './hooks.js';
import { InlineExecutor } from './inline-executor.js';
import { type Environment, type Frame, Run } from './run.js';
import type { Scheduler } from './scheduler.js';
import { Services } from './services.js';

/** How a host finds plugins and runs them. */
export interface HostOptions extends DiscoveryOptions {
  /** How many steps may run at once. The default is the number of cores. */
  readonly jobs?: number;
  /** Receives warnings and notes. By default, warnings go to standard error. */
  readonly onMessage?: (message: Message) => void;
}

/** What the command line and the code API share: a registry, hooks and executors. */
export class Engine implements Environment {
  readonly hooks: Hooks = createHooks();
  readonly cwd: string;
  readonly jobs: number;
  readonly loader: Loader;
  private readonly services: Services;
  private readonly inline: Executor;
  private runs = 0;

  private constructor(
    readonly registry: Registry,
    private readonly options: HostOptions,
  ) {
    this.cwd = resolve(options.cwd ?? '');
    this.jobs = options.jobs ?? availableParallelism();
    this.loader = new Loader(
      registry,
      options.plugins?.filter((plugin) => typeof plugin !== 'string'),
    );
    this.services = new Services(this.loader, registry.ofKind('service'));
    this.inline = new InlineExecutor(registry, this.services);
  }

  static async start(options: HostOptions): Promise<Engine> {
    const engine = new Engine(await discover(options), options);
    engine.hooks.message.tap('messages', (_, message) => engine.tell(message));
    for (const text of engine.registry.problems) engine.tell({ level: 'warning', text });
    for (const entry of engine.registry.ofKind('hook')) await engine.attach(entry);
    sweepScratch();
    return engine;
  }

  tell(message: Message): void {
    if (this.options.onMessage) this.options.onMessage(message);
    else if (message.level === 'warning') console.warn(`warning: ${message.text}`);
  }

  plan(request: Omit<PlanRequest, 'cwd'>): Promise<Plan> {
    return makePlan(this.registry, { ...request, cwd: this.cwd });
  }

  /** Runs a plan. The failures of its steps are in the result; only what stops it from starting is thrown. */
  async execute(plan: Plan, signal?: AbortSignal, keepAll = false): Promise<Scheduler> {
    const known = plan.swept ? undefined : plan.nodes.find(({ failure }) => failure)?.failure;
    if (known) throw known;
    const parallel = this.jobs > 1 && hasParallelSteps(plan);
    const workflow = { text: plan.text };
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

  async executorFor(): Promise<Executor> {
    return this.inline;
  }

  async close(): Promise<void> {
    await this.inline.close();
  }

  private async withRun<T>(
    workflow: { text: string },
    given: AbortSignal | undefined,
    work: (run: Run, frame: Frame) => Promise<T>,
  ): Promise<T> {
    const id = ++this.runs;
    const signal = AbortSignal.any(given ? [given] : []);
    setMaxListeners(0, signal);
    try {
      return await work(new Run(id, workflow, this), { signal, parallel: false, depth: 0 });
    } finally {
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
