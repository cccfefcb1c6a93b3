import type { Outputs } from '../../../sdk/plugin/catalogue.js';
import type { Limits } from '../../registry/config-schema.js';
import { versionOf } from '../../registry/processes/python-file.js';
import { PythonProcess } from '../../registry/processes/python-process.js';
import type { Entry, Registry } from '../../registry/registry.js';
import type { Call, Callbacks, Executor } from '../call.js';
import { checkOutputs } from '../invoke.js';
import type { Services } from '../services.js';
import { Slots } from '../workers/slots.js';
import { runProgram } from './run-program.js';
import { runPython } from './run-python.js';

/** One call of a plugin that is a process. */
export interface ProcessCall {
  readonly entry: Entry;
  readonly call: Call;
  readonly callbacks: Callbacks;
  readonly limits: Limits;
  readonly registry: Registry;
  readonly services: Services;
  /** Aborted, with the reason, when the step is cancelled or passes a limit. */
  readonly stop: AbortController;
  /** Does work that other steps do for this one, which meanwhile gives up its turn. */
  awaiting<T>(work: Promise<T>): Promise<T>;
}

/** Runs the plugins that are Python functions or programs. */
export class ProcessExecutor implements Executor {
  private readonly slots: Slots;
  private readonly running = new Set<AbortController>();

  constructor(
    private readonly registry: Registry,
    private readonly services: Services,
    readonly jobs: number,
    private readonly limits: Limits,
  ) {
    this.slots = new Slots(jobs);
  }

  async execute(call: Call, callbacks: Callbacks, signal: AbortSignal): Promise<Outputs> {
    const { registry, services, limits, slots } = this;
    const entry = registry.all.get(call.id) as Entry;
    const stop = new AbortController();
    const cancel = (): void => stop.abort(signal.reason);
    const awaiting = <T>(work: Promise<T>): Promise<T> => {
      slots.give();
      return work.finally(() => slots.takeBack());
    };
    await slots.take(call.isInteractive);
    signal.addEventListener('abort', cancel);
    this.running.add(stop);
    try {
      signal.throwIfAborted();
      const run = entry.language === 'python' ? runPython : runProgram;
      const outputs = await run({ entry, call, callbacks, limits, registry, services, stop, awaiting });
      return entry.kind === 'exporter' ? {} : checkOutputs(entry, outputs);
    } catch (error) {
      throw stop.signal.aborted ? stop.signal.reason : error;
    } finally {
      this.running.delete(stop);
      signal.removeEventListener('abort', cancel);
      slots.give();
    }
  }

  async endRun(): Promise<void> {}

  async close(): Promise<void> {
    for (const stop of this.running) stop.abort(new Error('The host was closed.'));
    const versions = new Set([...this.registry.all.values()].map(versionOf));
    PythonProcess.endIdle((version) => versions.has(version));
  }
}
