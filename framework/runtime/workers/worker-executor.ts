import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { Piscina } from 'piscina';
import type { Outputs } from '../../../sdk/plugin/catalogue.js';
import type { Limits } from '../../registry/config-schema.js';
import { DIST } from '../../registry/installation.js';
import type { Loader } from '../../registry/loader.js';
import type { Registry } from '../../registry/registry.js';
import type { Call, Callbacks, Executor } from '../call.js';
import { makeRoom } from '../reclaim.js';
import { MEGABYTE } from './limits.js';
import { MemoryWatch } from './memory-watch.js';
import type { WorkerSetup } from './protocol.js';
import { RemoteCall, type Workers } from './remote-call.js';
import { Slots } from './slots.js';

/** More than the host itself needs before its first step. */
const OWN_BYTES = 128 * MEGABYTE;
const IDLE_MS = 300_000;
const DISPOSAL_MS = 2000;

/** Runs plugins on worker threads, which lets steps run side by side and be stopped at any moment. */
export class WorkerExecutor implements Executor, Workers {
  readonly pool: Piscina;
  readonly slots: Slots;
  readonly memoryWatch?: MemoryWatch;
  private readonly controls = new Set<MessagePort>();

  constructor(
    registry: Registry,
    readonly loader: Loader,
    readonly jobs: number,
    readonly limits: Limits,
    readyThreads = 0,
  ) {
    const { memory } = limits;
    const workerData: WorkerSetup = {
      all: registry.all,
      types: registry.types,
      services: registry.ofKind('service'),
      memory: memory && memory * MEGABYTE,
      foreign: Math.max(0, process.memoryUsage.rss() - OWN_BYTES),
    };
    this.slots = new Slots(jobs);
    this.memoryWatch = memory ? new MemoryWatch() : undefined;
    this.pool = new Piscina({
      filename: new URL('worker.js', DIST).href,
      workerData,
      minThreads: readyThreads,
      // A step that waits for another keeps its thread, so the slots limit the work, and the pool must not.
      maxThreads: jobs * 64,
      idleTimeout: IDLE_MS,
      atomics: 'disabled',
      recordTiming: false,
      // Flags such as --input-type stop a worker from loading a file.
      execArgv: process.sourceMapsEnabled ? ['--enable-source-maps'] : [],
      // The watch enforces the budget. A heap limit as tight would let one large allocation abort the process.
      // Each thread's space for young objects, 48 MB by default, counts against the process too.
      resourceLimits: memory
        ? { maxOldGenerationSizeMb: memory * 4 + 1024, maxYoungGenerationSizeMb: memory < 1024 ? 12 : 48 }
        : undefined,
    });
    // A thread that dies between steps is replaced, and concerns no step.
    this.pool.on('error', () => {});
  }

  async execute(call: Call, callbacks: Callbacks, signal: AbortSignal): Promise<Outputs> {
    await this.slots.take(call.isInteractive);
    try {
      if (this.limits.memory) {
        await this.memoryWatch?.shrinkHost(this.limits.memory * MEGABYTE);
        makeRoom(this.limits.memory * MEGABYTE);
      }
      signal.throwIfAborted();
      return await new RemoteCall(this, callbacks).run(call, signal);
    } finally {
      this.slots.give();
    }
  }

  addControl(control: MessagePort): void {
    this.controls.add(control);
    control.on('message', () => {}).on('close', () => this.controls.delete(control));
    control.unref();
  }

  endRun(run: number): Promise<void> {
    return this.dispose(run);
  }

  async close(): Promise<void> {
    await this.dispose();
    this.memoryWatch?.close();
    await this.pool.destroy();
  }

  /** A worker that is busy with another run disposes when it is free; nobody waits that long. */
  private async dispose(run?: number): Promise<void> {
    const patience = new AbortController();
    const disposals = [...this.controls].map(async (control) => {
      const { port1, port2 } = new MessageChannel();
      control.postMessage({ run, done: port2 }, [port2]);
      port1.on('message', () => {});
      await Promise.race([once(port1, 'close'), sleep(DISPOSAL_MS, undefined, patience)]);
      port1.close();
    });
    await Promise.all(disposals);
    patience.abort();
  }
}
