import { statSync } from 'node:fs';
import type { Outputs } from '../../../sdk/plugin/catalogue.js';
import { messageOf, SluiceError } from '../../../sdk/plugin/errors.js';
import type { Message, RequestInfo } from '../../../sdk/plugin/hooks.js';
import { fileIn } from '../../files/file-errors.js';
import { sha256 } from '../../objects/digest.js';
import { scopeOf } from '../../workflow/plan.js';
import type { LiveEngine } from '../live-engine.js';
import { type Board, type BoardStep, flatten, type Ref } from './board.js';
import { syntaxOf } from './make-step.js';

/** One step, on exactly these inputs. */
export interface Work {
  status: 'waiting' | 'running' | 'done' | 'failed';
  share?: number;
  error?: string;
  readonly messages: Message[];
  readonly outputs: Promise<Outputs>;
  readonly cancel: AbortController;
}

/** How many results that the board no longer needs are kept, for undo and for a slider that moves back. */
const MOST_SPARE = 12;

/** Runs a board's steps when their objects are asked for. A step runs again only if something that it depends on has changed. */
export class BoardResults {
  private readonly works = new Map<string, Work>();
  /** The objects of loaded workspaces, whose files may be gone. */
  private readonly stored = new Map<string, Outputs>();
  private steps = new Map<string, { readonly step: BoardStep; readonly key: string }>();
  private topOf = (object: Ref): Ref => object;

  constructor(
    private readonly live: LiveEngine,
    private readonly onChange: () => void,
  ) {}

  /** Takes up another board, and cancels the work that it has no use for. */
  follow(board: Board): void {
    const { steps, topOf } = flatten(board);
    [this.steps, this.topOf] = [new Map(), topOf];
    for (const step of steps) {
      const inputs = Object.entries(step.inputs).map(([port, from]) => [
        port,
        this.steps.get(from.step)?.key,
        from.port,
      ]);
      this.steps.set(step.name, {
        step,
        key: sha256(JSON.stringify([step.use, step.args, inputs, this.versionOf(step)])),
      });
    }
    const needed = new Set([...this.steps.values()].map(({ key }) => key));
    const spare = [...this.works].filter(([key]) => !needed.has(key));
    for (const [index, [key, work]] of spare.entries()) {
      if (work.status === 'done' && index >= spare.length - MOST_SPARE) continue;
      work.cancel.abort(new SluiceError('It is no longer needed.'));
      this.works.delete(key);
    }
  }

  /** Changes whenever the object would. */
  keyOf(object: Ref): string {
    const { step, port } = this.topOf(object);
    return `${this.steps.get(step)?.key} ${port}`;
  }

  workOf(name: string): Work | undefined {
    return this.works.get(this.steps.get(name)?.key ?? '');
  }

  /** The object after its filters. */
  async objectAt(object: Ref, request?: RequestInfo): Promise<object> {
    const { step, port } = this.topOf(object);
    return (await this.outputsOf(step, request))[port];
  }

  /** The object, with its filters or without, if it is there without running anything. */
  readyAt(object: Ref, isFiltered: boolean): Promise<object>[] {
    return [...(isFiltered ? [this.topOf(object)] : []), object].flatMap(({ step, port }) => {
      const work = this.workOf(step);
      return work?.status === 'done' ? [work.outputs.then((outputs) => outputs[port])] : [];
    });
  }

  outputsOf(name: string, request?: RequestInfo): Promise<Outputs> {
    const { step, key } = this.steps.get(name) ?? {};
    if (!step || !key) return Promise.reject(new SluiceError(`There is no step "${name}" any more.`));
    const work = this.works.get(key) ?? this.start(step, key, request);
    this.works.set(key, work);
    return work.outputs;
  }

  store(name: string, outputs: Outputs): void {
    this.stored.set(this.steps.get(name)?.key ?? '', outputs);
  }

  cancelAll(): void {
    for (const { cancel } of this.works.values()) cancel.abort(new SluiceError('It was cancelled.'));
  }

  forgetFailures(): void {
    for (const [key, { status }] of this.works) if (status === 'failed') this.works.delete(key);
  }

  /** What a step depends on beside its arguments and inputs: its plugin's file, and the file that it reads. */
  private versionOf({ use, args }: BoardStep): unknown {
    const { engine } = this.live;
    if (use !== 'read') return this.live.versionOf([engine.registry.all.get(use)]);
    const stats = statSync(fileIn(engine.cwd, String(args.file)).path, { throwIfNoEntry: false });
    return [stats?.size, stats?.mtimeMs, this.live.versionOf(engine.registry.ofKind('importer'))];
  }

  private start(step: BoardStep, key: string, request?: RequestInfo): Work {
    const cancel = new AbortController();
    const stored = this.stored.get(key);
    const asked = Object.entries(stored ? {} : step.inputs).map(async ([port, from]) => [
      port,
      (await this.outputsOf(from.step, request))[from.port],
    ]);
    const update = (changes: Partial<Work>): void => {
      Object.assign(work, changes);
      this.onChange();
    };
    const run = async (inputs: Outputs): Promise<Outputs> => {
      update({ status: 'running' });
      const steps = { text: step.use, steps: [syntaxOf(step)], scope: scopeOf(inputs) };
      const onMessage = (message: Message): unknown => work.messages.length < 20 && work.messages.push(message);
      return this.live.outputsOf(steps, {
        request,
        signal: cancel.signal,
        onMessage,
        onProgress: (share) => update({ share }),
      });
    };
    const outputs = Promise.all(asked).then((inputs) => stored ?? run(Object.fromEntries(inputs)));
    const work: Work = { status: 'waiting', messages: [], outputs, cancel };
    outputs.then(
      () => update({ status: 'done' }),
      // A step whose input failed has no error of its own.
      (error) => update({ status: 'failed', error: work.status === 'running' ? messageOf(error) : undefined }),
    );
    return work;
  }
}
