import { SluiceError } from '../../../sdk/plugin/errors.js';
import type { Message, StepInfo, WorkflowInfo } from '../../../sdk/plugin/hooks.js';
import type { Limits } from '../../registry/config-schema.js';
import { callSyntax } from '../../workflow/chain.js';
import { FileRefused } from '../../workflow/node-factory.js';
import { Engine, type HostOptions } from '../engine.js';
import { StepError } from '../step-error.js';
import { type Failure, toFailure } from '../workers/protocol.js';
import { type Fingerprints, fingerprintsOf, type Request, type Result } from './protocol.js';

/** How a step ended on this machine. */
export type Served = Result | { readonly failure: Failure; readonly messages: readonly Message[] } | 'needs-files';

interface Visit {
  readonly theirs: Fingerprints;
  readonly messages: Message[];
  readonly onProgress: (share: number) => void;
  readonly needsFiles: AbortController;
}

/** Runs other machines' steps with this one's plugins, on threads, and with no access to files by name. */
export class StepServer {
  private readonly engines = new Map<string, Promise<Engine>>();
  private readonly visits = new WeakMap<WorkflowInfo, Visit>();
  private readonly ours: Fingerprints;

  private constructor(readonly engine: Engine) {
    this.ours = fingerprintsOf(engine.registry);
    this.engines.set(JSON.stringify(engine.limits), Promise.resolve(this.attach(engine)));
  }

  static async start(options: HostOptions): Promise<StepServer> {
    // A step's messages are for its client; only those from starting up are shown here.
    let isStarted = false;
    const onMessage = (message: Message): void => void (isStarted || options.onMessage?.(message));
    const engine = await Engine.start({ ...options, onMessage, isolate: true, cache: '', queue: '' }, true);
    isStarted = true;
    return new StepServer(engine);
  }

  async serve(
    request: Request,
    theirs: Fingerprints,
    signal: AbortSignal,
    onProgress: Visit['onProgress'],
  ): Promise<Served> {
    const { id, params, inputs, limits } = request;
    const visit: Visit = { theirs, messages: [], onProgress, needsFiles: new AbortController() };
    const { messages } = visit;
    try {
      this.checkPlugin(id, theirs, false);
      const engine = await this.engineFor(limits);
      const plan = await engine.plan({ text: id, steps: [callSyntax(id, { ...params, ...inputs })] });
      const workflow = { text: id };
      this.visits.set(workflow, visit);
      const scheduler = await engine.execute(plan, {
        workflow,
        signal: AbortSignal.any([signal, visit.needsFiles.signal]),
      });
      return visit.needsFiles.signal.aborted
        ? 'needs-files'
        : { outputs: scheduler.outcome() as Result['outputs'], messages };
    } catch (error) {
      if (error instanceof FileRefused) return 'needs-files';
      // The client names the step itself.
      return { failure: toFailure(error instanceof StepError ? error.cause : error), messages };
    }
  }

  async close(): Promise<void> {
    for (const engine of this.engines.values()) await (await engine.catch(() => undefined))?.close();
  }

  /** A pool of threads has one set of limits. The tighter of the client's and the worker's holds. */
  private engineFor(asked: Limits): Promise<Engine> {
    const { limits: own, options } = this.engine;
    const tighter = (name: keyof Limits): number | undefined =>
      own[name] && asked[name] ? Math.min(own[name], asked[name]) : (own[name] ?? asked[name]);
    const limits = { timeout: tighter('timeout'), memory: tighter('memory') };
    const key = JSON.stringify(limits);
    if (!this.engines.has(key))
      this.engines.set(
        key,
        this.engine.withOptions({ ...options, ...limits }).then((engine) => this.attach(engine)),
      );
    return this.engines.get(key) as Promise<Engine>;
  }

  private attach(engine: Engine): Engine {
    const { hooks } = engine;
    const visitOf = (step: StepInfo): Visit | undefined => this.visits.get(step.workflow);
    hooks.beforeStep.tap('queue', (step) =>
      this.checkPlugin(step.plugin.id, visitOf(step)?.theirs ?? {}, step.parent !== undefined),
    );
    hooks.message.tap('queue', (step, message) => visitOf(step)?.messages.push(message));
    hooks.progress.tap('queue', (step, share) => step.parent ?? visitOf(step)?.onProgress(share));
    hooks.opened.tap('queue', (step) => visitOf(step)?.needsFiles.abort());
    return engine;
  }

  /** A call that a plugin makes takes this machine's defaults, so those must agree too. */
  private checkPlugin(id: string, theirs: Fingerprints, usesDefaults: boolean): void {
    const [here, there] = [this.ours, theirs].map((all) => (Object.hasOwn(all, id) ? all[id] : undefined));
    if (!here)
      throw new SluiceError(
        `The worker has no plugin "${id}", or may not run it. Install it there, and restart the worker.`,
      );
    if (!there) throw new SluiceError(`The worker would run "${id}", which this machine lacks or does not allow.`);
    if (here.code !== there.code) {
      const versions =
        here.from === there.from
          ? `another build of ${here.from}, or of what it uses`
          : `${here.from}, not ${there.from}`;
      throw new SluiceError(`The worker refuses "${id}": it has ${versions}. Install the same on both.`);
    }
    if (usesDefaults && here.defaults !== there.defaults) {
      throw new SluiceError(`The worker refuses "${id}": its configuration sets other defaults. Give both the same.`);
    }
  }
}
