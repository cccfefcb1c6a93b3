import { resolve } from 'node:path';
import { UsageError } from '../../sdk/plugin/errors.js';
import { InputGuard } from '../files/input-guard.js';
import { hidePasswords } from '../workflow/passwords.js';
import type { Scope } from '../workflow/plan.js';
import { type Script, stepsOf } from '../workflow/script.js';
import type { Asker, Engine, Execution } from './engine.js';
import type { Scheduler } from './scheduler.js';

export interface ScriptOptions extends Pick<Execution, 'signal' | 'timings'>, Asker {
  /** The file for its record. */
  readonly record?: string;
  readonly scope?: Scope;
}

/** Type-checks a chain or a workflow file, and runs it. */
export async function runScript(
  engine: Engine,
  given: Script,
  { record, scope, streams, ...options }: ScriptOptions,
): Promise<Scheduler> {
  const script = hidePasswords(engine.registry, given);
  const plan = await engine.plan({ scope, ...(await stepsOf(engine.registry, script)) }, { ...options, streams });
  const guard = new InputGuard(
    'file' in script ? [{ file: { name: script.file, path: resolve(engine.cwd, script.file) } }] : [],
  );
  const execution = { ...options, guard };
  if (record === undefined) return engine.execute(plan, execution);
  if (streams?.isRead || streams?.isWritten)
    throw new UsageError('A run with a stream cannot be repeated, so it has no record. Use files.');
  return (await import('./provenance/recorded-runs.js')).runRecorded(engine, script, plan, record, execution);
}
