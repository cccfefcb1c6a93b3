import { setTimeout as sleep } from 'node:timers/promises';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import { DiskFile } from '../../../sdk/plugin/bulk/disk-file.js';
import { defaultBudget, Spill } from '../../../sdk/plugin/bulk/spill.js';
import type { Outputs } from '../../../sdk/plugin/catalogue.js';
import { Wire } from '../../objects/wire.js';
import type { Limits } from '../../registry/config-schema.js';
import type { Loader } from '../../registry/loader.js';
import type { Call, Callbacks } from '../call.js';
import { MEGABYTE, outOfMemory, outOfTime } from './limits.js';
import type { MemoryWatch } from './memory-watch.js';
import {
  type Answer,
  type Asking,
  CANCEL,
  type FromWorker,
  fromFailure,
  type Reply,
  type Task,
  toFailure,
} from './protocol.js';
import type { Slots } from './slots.js';

/** What the calls of one executor share. */
export interface Workers {
  readonly pool: Piscina;
  readonly slots: Slots;
  readonly loader: Loader;
  readonly limits: Limits;
  readonly memoryWatch?: MemoryWatch;
  addControl(control: MessagePort): void;
}

/** How long a stopped step has to reach a checkpoint and clean up, before its thread is ended. */
const GRACE_MS = 200;
const EXIT_MS = 1000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** The host's side of one call on a worker. */
export class RemoteCall {
  private readonly wire: Wire;
  private readonly ports = new MessageChannel();
  private readonly cancelled = new Int32Array(new SharedArrayBuffer(4));
  private readonly thread = new AbortController();
  private readonly cleanups: (() => void)[] = [];
  private stopped?: { readonly reason: unknown };
  private requests = 0;
  private isOver = false;

  constructor(
    private readonly workers: Workers,
    private readonly callbacks: Callbacks,
  ) {
    this.wire = new Wire(workers.loader, 'host');
  }

  async run(call: Call, signal: AbortSignal): Promise<Outputs> {
    const cancel = (): void => this.stop(signal.reason, GRACE_MS);
    signal.addEventListener('abort', cancel);
    try {
      const answer = await this.dispatch(call);
      if (this.stopped) throw this.stopped.reason;
      if ('failure' in answer) throw fromFailure(answer.failure);
      return await this.wire.unpack<Outputs>(answer.value);
    } catch (error) {
      if (this.stopped) throw this.stopped.reason;
      throw (error as NodeJS.ErrnoException)?.code === 'ERR_WORKER_OUT_OF_MEMORY' ? outOfMemory(this.budget) : error;
    } finally {
      this.isOver = true;
      if (this.requests > 0) this.workers.slots.takeBack();
      Atomics.store(this.cancelled, 0, 1);
      signal.removeEventListener('abort', cancel);
      for (const cleanup of this.cleanups) cleanup();
      this.ports.port1.close();
    }
  }

  private get budget(): number | undefined {
    const { memory } = this.workers.limits;
    return memory && memory * MEGABYTE;
  }

  /** Settles once the thread is gone. The next one then takes over its memory, where it would else add to it. */
  private async retire(threadId?: number): Promise<void> {
    const worker = this.workers.pool.threads.find((each) => each.threadId === threadId);
    const exit = worker && new Promise((resolve) => worker.once('exit', resolve));
    this.thread.abort();
    // A thread that is stuck in a call outside JavaScript cannot be ended.
    if (this.workers.limits.memory) await Promise.race([exit, sleep(EXIT_MS, undefined, { ref: false })]);
  }

  /** Settles once the step has answered and its thread is free or ended. */
  private async dispatch(call: Call): Promise<Answer> {
    const { port1, port2 } = this.ports;
    const task: Task = {
      call: this.wire.pack({ call, spill: this.openSpill() }, call.isInteractive && !this.budget),
      port: port2,
      cancelled: this.cancelled,
    };
    let inOrder = Promise.resolve();
    let isSpent = false;
    let threadId: number | undefined;
    const answered = new Promise<Answer>((resolve) => {
      port1.on('message', (message: FromWorker) => {
        inOrder = inOrder
          .then(() => {
            if (message.kind === 'started') ({ threadId } = message);
            if (message.kind !== 'done') return this.receive(message);
            isSpent = message.spent;
            return resolve(isSpent ? this.retire(threadId).then(() => message.answer) : message.answer);
          })
          .catch((error: unknown) => this.stop(error, 0));
      });
    });
    const options = { transferList: [port2] as never, signal: this.thread.signal };
    await this.workers.pool.run(task, options).catch((error: unknown) => {
      if (!isSpent) throw error;
    });
    return answered;
  }

  /** The host opens it, since a worker's own files are closed when its thread ends. */
  private openSpill(): DiskFile | null {
    new Spill(this.budget ?? defaultBudget()).begin();
    try {
      const file = DiskFile.temporary();
      this.cleanups.push(() => file.closeIfUnused());
      return file;
    } catch {
      // That matters only to a step that needs the disk, which is then told.
      return null;
    }
  }

  private async receive(message: Exclude<FromWorker, { kind: 'done' }>): Promise<void> {
    if (message.kind === 'services') this.workers.addControl(message.control);
    else if (message.kind === 'print') process.stderr.write(message.text);
    else if (this.isOver) return;
    else if (message.kind === 'started') this.enforceLimits(message.threadId);
    else if (message.kind === 'progress') this.callbacks.progress(message.share);
    else if (message.kind === 'message') this.callbacks.message(message.message);
    else if (message.kind === 'timed') this.callbacks.timed(message.seconds);
    else if (message.kind === 'opened') this.callbacks.opened(message.path);
    else void this.serve(message, await this.wire.unpack(message.value));
  }

  private enforceLimits(threadId: number): void {
    const { limits, memoryWatch } = this.workers;
    const { timeout } = limits;
    if (timeout) this.after(timeout * 1000, () => this.stop(outOfTime(timeout), GRACE_MS));
    if (memoryWatch)
      this.cleanups.push(
        memoryWatch.watch(
          threadId,
          () => this.workers.slots.isAlone,
          () => this.stop(outOfMemory(this.budget), 0),
        ),
      );
  }

  /** The step gives up its slot meanwhile, or the calls that it waits for could never start. */
  private async serve({ number, method }: { number: number; method: Asking }, args: unknown[]): Promise<void> {
    if (this.isOver) return;
    if (this.requests++ === 0) this.workers.slots.give();
    let answer: Answer;
    try {
      const result = await Reflect.apply(this.callbacks[method], this.callbacks, args);
      // A wire holds all that has crossed it, so displays, which are large and used once, get one of their own.
      answer = { value: (method === 'view' ? new Wire(this.workers.loader, 'host') : this.wire).pack(result) };
    } catch (error) {
      answer = { failure: toFailure(error) };
    }
    if (this.isOver) return;
    if (--this.requests === 0) this.workers.slots.takeBack();
    this.ports.port1.postMessage({ number, answer } satisfies Reply);
  }

  private stop(reason: unknown, grace: number): void {
    if (this.isOver) return;
    this.stopped ??= { reason };
    Atomics.store(this.cancelled, 0, 1);
    this.ports.port1.postMessage(CANCEL);
    if (grace === 0) this.thread.abort();
    else this.after(grace, () => this.thread.abort());
  }

  private after(milliseconds: number, action: () => void): void {
    const timer = setTimeout(action, Math.min(milliseconds, LONGEST_TIMER_MS));
    this.cleanups.push(() => clearTimeout(timer));
  }
}
