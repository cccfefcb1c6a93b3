import { type Job, stepsOf } from '../workflow/job.js';
import type { Scope } from '../workflow/plan.js';
import type { Engine } from './engine.js';
import type { Scheduler } from './scheduler.js';

export interface JobOptions {
  readonly signal?: AbortSignal;
  /** The file for its record. */
  readonly record?: string;
  readonly scope?: Scope;
}

/** Type-checks a chain or a workflow file, and runs it. */
export async function runJob(engine: Engine, job: Job, { signal, record, scope }: JobOptions): Promise<Scheduler> {
  const plan = await engine.plan({ scope, ...(await stepsOf(engine.registry, job)) });
  if (record === undefined) return engine.execute(plan, { signal });
  return (await import('./provenance/recorded-runs.js')).runRecorded(engine, job, plan, record, signal);
}
