import { setMaxListeners } from 'node:events';
import { DiskFile } from '../../sdk/plugin/bulk/disk-file.js';
import type { Outputs } from '../../sdk/plugin/catalogue.js';
import { messageOf, SluiceError, UsageError } from '../../sdk/plugin/errors.js';
import type { StepInfo, WorkflowInfo } from '../../sdk/plugin/hooks.js';
import { hasType, lineageOf, typeOf } from '../../sdk/plugin/object-type.js';
import { WrittenFile } from '../../sdk/plugin/written-file.js';
import type { Display, Medium } from '../../sdk/view/display.js';
import { Draft } from '../files/draft.js';
import { explainFileError, type FileRef } from '../files/file-errors.js';
import type { InputGuard } from '../files/input-guard.js';
import { removeScratch, scratchPath } from '../files/scratch.js';
import { withPlace } from '../registry/fault-place.js';
import type { Entry } from '../registry/registry.js';
import { callSyntax, parseChain } from '../workflow/chain.js';
import type { WorkflowFile } from '../workflow/file/workflow-file.js';
import { FileRefused } from '../workflow/node-factory.js';
import { withPasswords } from '../workflow/passwords.js';
import { hasParallelSteps, type Plan, type PlanNode, scopeOf } from '../workflow/plan.js';
import { makePlan, type Steps } from '../workflow/planner.js';
import { type Args, abortable, type Callbacks } from './call.js';
import { defaultView } from './default-view.js';
import type { Engine } from './engine.js';
import { editsOf, guardPlan } from './guard-plan.js';
import { checkOutputs } from './invoke.js';
import { Scheduler, type SchedulerOptions } from './scheduler.js';
import { StepError } from './step-error.js';

/** Where in a run a step is called from: by which step, how deep, and whether others run beside it. */
export interface CallSite {
  readonly signal: AbortSignal;
  readonly parallel: boolean;
  readonly isInteractive?: boolean;
  readonly parent?: StepInfo;
  /** The parent's scratch folder. */
  readonly scratch?: string;
  readonly depth: number;
}

const MAX_DEPTH = 32;

/** One run: it takes each step through the hooks and an executor, and serves the calls that steps make. */
export class Run {
  /** The time inside each plugin's `run`, without starting a thread or loading code. */
  private readonly ownSeconds = new WeakMap<StepInfo, number>();

  constructor(
    private readonly id: number,
    private readonly workflow: WorkflowInfo,
    private readonly engine: Engine,
    private readonly guard: InputGuard,
  ) {}

  async plan(plan: Plan, site: CallSite, options: SchedulerOptions = {}): Promise<Scheduler> {
    const scheduler = new Scheduler(plan, options);
    await scheduler.run(site.parallel ? this.engine.jobs : 1, (node, inputs) =>
      this.step(node, inputs, { ...site, signal: options.signalOf?.(node) ?? site.signal }),
    );
    return scheduler;
  }

  /** The displays of the views for the nearest type that has any. */
  async view(object: object, medium: Medium, site: CallSite): Promise<Display[]> {
    const views = this.engine.registry.viewsFor(lineageOf(typeOf(object) ?? {}), [medium]);
    const displays: Display[] = [];
    for (const { id, inputs, origin } of views) {
      try {
        displays.push((await this.call(id, { [Object.keys(inputs)[0]]: object }, site)).view as Display);
      } catch (error) {
        // Nobody asked for an outside view by name, so its fault must not cost the result.
        if (origin.kind === 'built-in' || site.signal.aborted) throw error;
        this.engine.tell({ level: 'warning', text: `A view of ${origin.name} is set aside: ${messageOf(error)}` });
      }
    }
    return displays.length > 0 ? displays : [defaultView(object)];
  }

  private async call(id: string, args: Args, site: CallSite): Promise<Outputs> {
    return this.outputsOf(await this.nestedPlan({ text: id, steps: [callSyntax(id, args)] }, site), site);
  }

  private nestedPlan(steps: Steps, { parent, scratch }: CallSite, isOwnCall = true): Promise<Plan> {
    const { registry, access, hooks } = this.engine;
    const reach = access?.fence ? { ...access, fence: { ...access.fence, scratch } } : access;
    // A chain may come from the user, and so may use only the steps that the user may.
    const caller = isOwnCall ? parent && registry.all.get(parent.plugin.id)?.origin : undefined;
    return makePlan(registry, { ...steps, caller }, reach).catch((error: unknown) => {
      if (error instanceof FileRefused && parent) hooks.opened.call(parent, error.file);
      return this.engine.rethrow(error, this.workflow);
    });
  }

  private async outputsOf(plan: Plan, site: CallSite): Promise<Outputs> {
    if (site.depth > MAX_DEPTH) throw new SluiceError(`Plugins call each other more than ${MAX_DEPTH} deep.`);
    await guardPlan(this.guard, this.engine.registry, plan);
    return (await this.plan(plan, site)).outcome() as Outputs;
  }

  private async workflowOutputs(
    workflow: WorkflowFile,
    { params, inputs }: StepInfo,
    site: CallSite,
  ): Promise<Outputs> {
    const { jobs } = this.engine;
    const { pluginRequest } = await import('../workflow/file/requests.js');
    const plan = await this.nestedPlan(pluginRequest(workflow, params, inputs), site);
    return this.outputsOf(plan, { ...site, parallel: site.parallel || (jobs > 1 && hasParallelSteps(plan)) });
  }

  private async step(node: PlanNode, inputs: Outputs, site: CallSite): Promise<{ outputs: Outputs; seconds: number }> {
    site.signal.throwIfAborted();
    const { hooks } = this.engine;
    const step = stepInfo(node, inputs, this.workflow, site.parent);
    const started = performance.now();
    let [outputs, error, supplied]: [Outputs | undefined, Error | undefined, boolean] = [undefined, undefined, false];
    try {
      await hooks.beforeStep.promise(step);
      if (node.warning) hooks.message.call(step, { level: 'warning', text: node.warning });
      const offered = await abortable(hooks.supply.promise(step), site.signal);
      supplied = offered !== undefined;
      outputs = offered ? checkOutputs(node.entry, offered) : await this.execute(node, step, site);
      if (!offered) await checkDisplays(node.entry, outputs);
    } catch (cause) {
      error = new StepError(
        node.label,
        node.entry.origin.kind === 'built-in' ? cause : withPlace(cause, this.engine.cwd),
      );
    }
    const outcome = { outputs, error, supplied, seconds: (performance.now() - started) / 1000 };
    await hooks.afterStep.promise(step, outcome).catch((cause: unknown) => {
      error ??= new StepError(node.label, new Error(`a hook threw "${messageOf(cause)}"`, { cause }));
    });
    if (error) throw error;
    return { outputs: outputs as Outputs, seconds: this.ownSeconds.get(step) ?? outcome.seconds };
  }

  private async execute(node: PlanNode, step: StepInfo, outer: CallSite): Promise<Outputs> {
    const { entry, params, file } = node;
    const { access, jobs, registry } = this.engine;
    // Ends the calls that the step made, when it fails or leaves them behind.
    const ended = new AbortController();
    const scratch = scratchPath();
    const site = {
      ...outer,
      signal: AbortSignal.any([outer.signal, ended.signal]),
      parent: step,
      scratch,
      depth: outer.depth + 1,
    };
    setMaxListeners(0, site.signal);
    if (entry.workflow) return this.workflowOutputs(entry.workflow as WorkflowFile, step, site);
    const executor = await this.engine.executorFor(entry, outer.parallel);
    // Only a step that the user wrote can mean to edit a file. A plugin that picks names by itself cannot.
    const isWritten = !step.parent || registry.all.get(step.parent.plugin.id)?.workflow;
    const edits = isWritten ? editsOf(registry, node) : undefined;
    const draft = file && entry.kind === 'exporter' ? await Draft.open(file, this.guard, edits) : undefined;
    const source = file && !draft ? openSource(file) : undefined;
    try {
      const call = {
        id: entry.id,
        run: this.id,
        params: withPasswords(entry, params),
        inputs: step.inputs,
        file,
        source,
        descriptor: draft?.descriptor,
        scratch,
        cwd: access?.cwd,
        fence: access?.fence,
        jobs,
        isInteractive: outer.isInteractive,
      };
      const outputs = await executor.execute(call, this.callbacks(step, site), outer.signal);
      outer.signal.throwIfAborted();
      return file && draft ? { file: new WrittenFile(file.name, await draft.commit()) } : outputs;
    } finally {
      ended.abort(new SluiceError('The step that called it has ended.'));
      draft?.close();
      source?.closeIfUnused();
      removeScratch(scratch);
    }
  }

  private callbacks(step: StepInfo, site: CallSite): Callbacks {
    const { hooks, jobs, registry } = this.engine;
    const caller = registry.all.get(step.plugin.id)?.origin;
    return {
      signal: site.signal,
      isCancelled: () => site.signal.aborted,
      progress: (share) => hooks.progress.call(step, share),
      message: (message) => hooks.message.call(step, message),
      timed: (seconds) => this.ownSeconds.set(step, seconds),
      opened: (path) => {
        this.guard.add({ file: { name: path, path } });
        hooks.opened.call(step, path);
      },
      view: (object) => this.view(object, 'report', site),
      chain: async (text, objects) => {
        const plan = await this.nestedPlan({ text, steps: parseChain(text), scope: scopeOf(objects) }, site, false);
        if (plan.swept) throw new UsageError(`A step cannot run a sweep: ${text}`);
        return this.outputsOf(plan, site);
      },
      map: async (id, calls) => {
        const spread = { ...site, parallel: site.parallel || (jobs > 1 && calls.length > 1) };
        const results: Outputs[] = new Array(calls.length);
        const errors = new Map<number, unknown>();
        let next = 0;
        const lane = async (): Promise<void> => {
          while (next < calls.length && errors.size === 0) {
            const index = next++;
            await this.call(registry.idFor(id, caller), calls[index], spread).then(
              (outputs) => (results[index] = outputs),
              (error) => errors.set(index, error),
            );
          }
        };
        await Promise.all(Array.from({ length: Math.min(jobs, calls.length) }, lane));
        // The earliest failure, so that the message does not depend on timing.
        if (errors.size > 0) throw errors.get(Math.min(...errors.keys()));
        return results;
      },
    };
  }
}

/** The tests check the built-in views, which spares every command the time that the checker takes to load. */
async function checkDisplays({ id, origin }: Entry, outputs: Outputs): Promise<void> {
  for (const output of origin.kind === 'built-in' ? [] : Object.values(outputs))
    if (hasType(output, 'Display')) (await import('../renderer/check-display.js')).checkDisplay(id, output);
}

function openSource(file: FileRef): DiskFile {
  try {
    return DiskFile.open(file.name, file.path);
  } catch (error) {
    throw explainFileError(file, error);
  }
}

function stepInfo(
  { entry, index, label, params, file }: PlanNode,
  inputs: Outputs,
  workflow: WorkflowInfo,
  parent?: StepInfo,
): StepInfo {
  const { id, kind, origin } = entry;
  const plugin = { id, kind: kind as StepInfo['plugin']['kind'], package: origin.name, version: origin.version };
  return {
    workflow,
    parent,
    index,
    label,
    plugin,
    params,
    inputs,
    file: file?.path,
    fileName: file?.name,
    member: file?.entry,
  };
}
