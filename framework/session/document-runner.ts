// Gives a document's objects when they are asked for. It turns the steps that they need into a plan, and follows that.
import { setMaxListeners } from 'node:events';
import type { Outputs } from '../../sdk/plugin/catalogue.js';
import { SluiceError } from '../../sdk/plugin/errors.js';
import type { Message, RequestInfo } from '../../sdk/plugin/hooks.js';
import {
  type DocumentStep,
  flatten,
  type Ref,
  type StepList,
  type WorkflowDocument,
  without,
} from '../document/document.js';
import { syntaxOf } from '../document/make-step.js';
import { fileNamed } from '../document/open-file.js';
import { textOf } from '../document/step-text.js';
import { fileIn } from '../files/file-errors.js';
import { Refusal } from '../files/refusal.js';
import { stampOf } from '../files/stamp.js';
import { type Plan, slotOf } from '../workflow/plan.js';
import { type Extent, extentOf } from './extent.js';
import type { LiveEngine, Watcher } from './live-engine.js';
import { type Traces, versionOf } from './result-store.js';
import { contentKeys, loadWorkspace, savedOutputs } from './saved-objects.js';
import { WatchedFiles } from './watched-files.js';

/** How one step fares, for as long as neither it nor anything before it changes. */
export interface Progress {
  readonly key: string;
  status?: 'waiting' | 'running' | 'done' | 'failed';
  share?: number;
  /** A step whose input failed has none of its own. With one, it does not run again. */
  error?: Error;
  messages?: readonly Message[];
  /** The size of each output that tells it. */
  extents?: Readonly<Record<string, Extent | undefined>>;
  readonly stop: AbortController;
}

/** By step: its outputs, or the error that stopped it or a step before it. */
export type Outcomes = Map<string, Outputs | Error>;

const MAX_MESSAGES = 20;
/** Stands for the views, among the readers of files. */
const VIEWS = 'views';

export class DocumentRunner {
  /** Grows when a result may have changed though no step has. */
  epoch = 0;
  readonly files: WatchedFiles<Progress | typeof VIEWS>;
  private progress = new Map<string, Progress>();
  private flat = flatten([]);
  private document?: WorkflowDocument;

  constructor(
    private readonly live: LiveEngine,
    private readonly onChange: () => void,
  ) {
    this.files = new WatchedFiles(live.root);
  }

  /** Takes up another revision, and stops the work that it has no use for. Steps that `isFresh` picks start anew, with all after them. */
  follow(document: WorkflowDocument, isFresh: (name: string, progress: Progress) => boolean = () => false): void {
    const { registry } = this.live.engine;
    const [old, { cancelled }] = [this.progress, document];
    [this.document, this.flat, this.progress] = [document, flatten(document.steps), new Map()];
    const keys = contentKeys(this.flat.steps, ({ name, use, isSaved }) => [
      ...[isSaved, cancelled.includes(name)],
      versionOf(use === 'read' ? registry.ofKind('importer') : [registry.all.get(use)]),
    ]);
    const same = without(
      this.flat.steps,
      ({ name }) => old.get(name)?.key !== keys.get(name) || isFresh(name, old.get(name) as Progress),
    );
    for (const step of this.flat.steps) {
      const made = { key: keys.get(step.name) as string, stop: new AbortController() };
      setMaxListeners(0, made.stop.signal);
      const error = cancelled.includes(step.name) && new SluiceError(`${step.use}: It was cancelled.`);
      this.progress.set(
        step.name,
        same.includes(step) ? (old.get(step.name) as Progress) : { ...made, ...(error && { status: 'failed', error }) },
      );
    }
    for (const [name, progress] of old) {
      if (this.progress.get(name) === progress) continue;
      progress.stop.abort(new SluiceError(cancelled.includes(name) ? 'It was cancelled.' : 'It is no longer needed.'));
      this.files.forget(progress);
    }
  }

  /** Has the steps that `isFresh` picks worked out again, with all after them, and every view. */
  renew(isFresh: (name: string, progress: Progress) => boolean): void {
    if (this.document) this.follow(this.document, isFresh);
    this.epoch++;
    this.onChange();
  }

  checkFiles(): void {
    const stale = this.files.staleReaders();
    if (stale.length > 0) this.renew((_, progress) => stale.includes(progress));
  }

  close(): void {
    for (const { stop } of this.progress.values()) stop.abort(new SluiceError('It was cancelled.'));
  }

  progressOf(name: string): Progress | undefined {
    return this.progress.get(name);
  }

  /** Changes whenever the object might. */
  keyOf(object: Ref): string {
    const { step, port } = this.flat.topOf(object);
    return `${this.progress.get(step)?.key.slice(0, 24)} ${port} ${this.epoch}`;
  }

  /** For a run of views, whose files are watched too. */
  viewWatcher(watcher: Watcher, messages: Message[] = []): Watcher {
    const onEnd = (_: number, traces: Traces): void => {
      this.files.add(VIEWS, traces.files);
      messages.push(...traces.messages);
    };
    return { ...watcher, listen: () => ({ onEnd }) };
  }

  /** The object after its filters, or as a step or a filter gives it. */
  async objectAt(object: Ref, request?: RequestInfo, isFiltered = true): Promise<object> {
    const { step, port } = isFiltered ? this.flat.topOf(object) : object;
    const outcome =
      (await this.run([step], request)).get(step) ?? new SluiceError(`There is no step "${step}" any more.`);
    if (outcome instanceof Error) throw outcome;
    return outcome[port];
  }

  /** The object with its filters, if asked, and without, as far as those have been worked out. */
  async readyAt(object: Ref, isFiltered: boolean, request?: RequestInfo): Promise<object[]> {
    const ready = [...(isFiltered ? [this.flat.topOf(object)] : []), object].filter(
      ({ step }) => this.progress.get(step)?.status === 'done',
    );
    const outcomes = await this.run(
      ready.map(({ step }) => step),
      request,
    );
    return ready.flatMap(({ step, port }) => (outcomes.get(step) as Outputs | undefined)?.[port] ?? []);
  }

  /** A step goes on when its asker leaves, and stops only when it is cancelled or changed. */
  async run(names: readonly string[], request?: RequestInfo): Promise<Outcomes> {
    this.checkFiles();
    const [{ steps }, progress] = [this.flat, this.progress];
    const of = ({ name }: DocumentStep): Progress => progress.get(name) as Progress;
    const outcomes = await this.saved(steps, of);
    for (
      let pending = toRun(steps, names, outcomes, of);
      pending.length > 0;
      pending = toRun(steps, names, outcomes, of)
    ) {
      for (const step of pending) of(step).status ??= 'waiting';
      // A step that cannot even be planned must not hold up the others.
      await this.execute(pending, outcomes, of, request).catch((error: Error & { stepIndex?: number }) => {
        const step = pending[error.stepIndex ?? -1];
        if (!step) throw error;
        this.update(of(step), { status: 'failed', error });
        const { path } = fileIn(this.live.root, String(step.args.file));
        if (step.use === 'read' && !(error instanceof Refusal))
          this.files.add(of(step), new Map([[path, stampOf(path)]]));
      });
    }
    for (const step of steps) if (outcomes.has(step.name)) this.finish(of(step), outcomes.get(step.name) ?? {});
    return outcomes;
  }

  private finish(progress: Progress, outcome: Outputs | Error): void {
    if (!(outcome instanceof Error))
      progress.extents ??= Object.fromEntries(
        Object.entries(outcome).map(([port, object]) => [port, extentOf(object)]),
      );
    this.update(progress, { status: outcome instanceof Error ? 'failed' : 'done' });
  }

  private update(progress: Progress, changes: Partial<Progress>): void {
    const isNews = Object.entries(changes).some(([key, value]) => progress[key as keyof Progress] !== value);
    Object.assign(progress, changes);
    if (isNews) this.onChange();
  }

  /** If a workspace can no longer be read, its steps run as any others do. */
  private async saved(steps: StepList, of: (step: DocumentStep) => Progress): Promise<Outcomes> {
    const outcomes: Outcomes = new Map();
    for (const name of new Set(steps.flatMap(({ from, isSaved }) => (isSaved && from) || []))) {
      const file = fileNamed(this.live.engine, name);
      const files = new Map([[file.path, stampOf(file.path)]]);
      const objects = await loadWorkspace(this.live, file).then(
        ({ objects }) => objects,
        (error: Error) => error,
      );
      for (const step of steps.filter(({ from, isSaved }) => isSaved && from === name)) {
        this.files.add(of(step), files);
        if (objects instanceof Error)
          of(step).messages ??= [{ level: 'warning', text: `${objects.message} Its steps are worked out anew.` }];
      }
      if (!(objects instanceof Error))
        for (const [step, outputs] of savedOutputs(steps, name, objects)) outcomes.set(step, outputs);
    }
    return outcomes;
  }

  private async execute(
    steps: StepList,
    outcomes: Outcomes,
    of: (step: DocumentStep) => Progress,
    request?: RequestInfo,
  ): Promise<void> {
    const slots = [...outcomes].flatMap(([name, outputs]) =>
      Object.entries(outputs instanceof Error ? {} : outputs).map(([port, value]) => slotOf(value, port, name)),
    );
    const written = { text: steps.map(textOf).join(' | '), steps: steps.map(syntaxOf), scope: { slots, steps: [] } };
    const scheduler = await this.live.execute(written, { request, listen: (plan) => this.listen(plan, steps.map(of)) });
    for (const [at, node] of scheduler.plan.branches[0].nodes.entries())
      outcomes.set(steps[at].name, scheduler.outcomeOf(node));
  }

  private listen(plan: Plan, progress: readonly Progress[]): ReturnType<NonNullable<Watcher['listen']>> {
    const { nodes } = plan.branches[0];
    // A converter, or one of several files, belongs to the step that comes next.
    const stepIndexOf = (index: number): number => nodes.findIndex((node) => node.index >= index);
    const at = (index: number): Progress => progress[stepIndexOf(index)];
    const doomed = plan.nodes.find(({ failure }) => failure);
    if (doomed) throw Object.assign(doomed.failure as Error, { stepIndex: stepIndexOf(doomed.index) });
    return {
      signalOf: ({ index }) => at(index).stop.signal,
      onStart: (index) => this.update(at(index), { status: 'running' }),
      onProgress: (index, share) => this.update(at(index), { share }),
      onEnd: (index, { files, messages }, { outputs, error }) => {
        const own = at(index);
        if (own.stop.signal.aborted) return;
        this.files.add(own, files);
        const all = new Map([...(own.messages ?? []), ...messages].map((message) => [message.text, message]));
        own.messages = [...all.values()].slice(0, MAX_MESSAGES);
        if (error) this.update(own, { status: 'failed', error });
        else if (nodes.includes(plan.nodes[index])) this.finish(own, outputs ?? {});
        // Another tab may be waiting for the same step, and would try it again.
        if (error) own.stop.abort(error);
      },
    };
  }
}

/** The steps that `names` still need. Those that have failed, or need one that has, get that error as their outcome. */
function toRun(
  steps: StepList,
  names: readonly string[],
  outcomes: Outcomes,
  of: (step: DocumentStep) => Progress,
): StepList {
  for (const step of steps.filter(({ name }) => !outcomes.has(name))) {
    const before = Object.values(step.inputs).map((input) => outcomes.get(input.step));
    const error = of(step).error ?? before.find((outcome) => outcome instanceof Error);
    if (error) outcomes.set(step.name, error);
  }
  const needed = new Set(names);
  for (const { name, inputs } of steps.toReversed())
    if (needed.has(name) && !outcomes.has(name)) for (const { step } of Object.values(inputs)) needed.add(step);
  return steps.filter(({ name }) => needed.has(name) && !outcomes.has(name));
}
