import { defaultBudget, Spill } from '../../sdk/plugin/bulk/spill.js';
import type { Outputs } from '../../sdk/plugin/catalogue.js';
import type { Entry, Registry } from '../registry/registry.js';
import { abortable, type Call, type Callbacks, type Executor } from './call.js';
import { invoke } from './invoke.js';
import type { Services } from './services.js';

/** Runs plugins on the host's own thread: nothing to start and nothing to copy, but no limit can be enforced. */
export class InlineExecutor implements Executor {
  readonly jobs = 1;

  constructor(
    private readonly registry: Registry,
    private readonly services: Services,
  ) {}

  execute(call: Call, callbacks: Callbacks, signal: AbortSignal): Promise<Outputs> {
    new Spill(defaultBudget()).begin();
    return abortable(invoke(this.registry.all.get(call.id) as Entry, call, callbacks, this.services), signal);
  }

  endRun(run: number): Promise<void> {
    return this.services.endRun(run);
  }

  close(): Promise<void> {
    return this.services.close();
  }
}
