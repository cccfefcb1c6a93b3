import { resolve } from 'node:path';
import { InputGuard } from '../files/input-guard.js';
import type { Scope } from '../workflow/plan.js';
import { type Script, stepsOf } from '../workflow/script.js';
import type { Engine, Execution } from './engine.js';
import type { Scheduler } from './scheduler.js';

export interface ScriptOptions extends Pick<Execution, 'signal' | 'timings'> {
  /** The file for its record. */
  readonly record?: string;
  readonly scope?: Scope;
}

/** Type-checks a chain or a workflow file, and runs it. */
export async function runScript(
  engine: Engine,
  script: Script,
  { record, scope, ...options }: ScriptOptions,
): Promise<Scheduler> {
  const plan = await engine.plan({ scope, ...(await stepsOf(engine.registry, script)) });
  const guard = new InputGuard(
    'file' in script ? [{ file: { name: script.file, path: resolve(engine.cwd, script.file) } }] : [],
  );
  const execution = { ...options, guard };
  if (record === undefined) return engine.execute(plan, execution);
  return (await import('./provenance/recorded-runs.js')).runRecorded(engine, script, plan, record, execution);
}
