import type { Scope } from '../workflow/plan.js';
import { type Script, stepsOf } from '../workflow/script.js';
import type { Engine } from './engine.js';
import type { Scheduler } from './scheduler.js';

export interface ScriptOptions {
  readonly signal?: AbortSignal;
  /** The file for its record. */
  readonly record?: string;
  readonly scope?: Scope;
}

/** Type-checks a chain or a workflow file, and runs it. */
export async function runScript(
  engine: Engine,
  script: Script,
  { signal, record, scope }: ScriptOptions,
): Promise<Scheduler> {
  const plan = await engine.plan({ scope, ...(await stepsOf(engine.registry, script)) });
  if (record === undefined) return engine.execute(plan, { signal });
  return (await import('./provenance/recorded-runs.js')).runRecorded(engine, script, plan, record, signal);
}
