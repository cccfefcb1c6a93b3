import { closeSync, mkdirSync, openSync } from 'node:fs';
import { join } from 'node:path';
import type { Outputs } from '../../sdk/plugin/catalogue.js';
import { messageOf } from '../../sdk/plugin/errors.js';
import type { StepInfo } from '../../sdk/plugin/hooks.js';
import { toJson } from '../files/json.js';
import { removeScratch, scratchPath } from '../files/scratch.js';
import { fromArchive, sourceInMemory, toArchive } from '../objects/archive.js';
import { Digests, hashFile } from '../objects/digest.js';
import type { Callbacks } from '../runtime/call.js';
import type { Engine } from '../runtime/engine.js';
import { invoke } from '../runtime/invoke.js';
import { runScript } from '../runtime/run-script.js';
import { callSyntax } from '../workflow/chain.js';
import { withPasswords } from '../workflow/passwords.js';
import { scopeOf } from '../workflow/plan.js';

/** A step as it first ran. */
export interface ObservedStep {
  readonly info: StepInfo;
  readonly outputs?: Outputs;
  readonly error?: Error;
  /** The inputs that were different after it. */
  readonly touched: readonly string[];
}

/** What a step does wrong, each as the rest of a sentence about its plugin. */
export async function brokenPromises(engine: Engine, step: ObservedStep, patience: number): Promise<string[]> {
  const { info, outputs, error, touched } = step;
  if (!outputs) return [`fails: ${messageOf(error)}`];
  if (touched.length > 0)
    return touched.map((port) => `changes its input "${port}". Objects are shared: make a new one.`);
  const problems: string[] = [];
  for (const [port, object] of Object.entries(outputs)) {
    const problem = await codecProblem(engine, object);
    if (problem) problems.push(`gives a "${port}" that does not survive its codec: ${problem}`);
  }
  if (problems.length > 0 || engine.registry.get(info.plugin.id).workflow) return problems;
  // Where an input cannot be copied, the step that made it has been told.
  const copies = await copyOf(engine, info.inputs).catch(() => info.inputs);
  const [first, second] = [await repeat(engine, info, info.inputs), await repeat(engine, info, copies)];
  const expected = info.plugin.kind === 'exporter' ? first.result : new Digests().ofData(outputs);
  if (first.failed) return [`fails when it is run again: ${first.result}`];
  if (first.result !== expected || (second.result !== expected && info.plugin.kind === 'exporter')) {
    problems.push('gives another result the second time. Use context.random(), and keep no state or clock.');
  } else if (second.result !== expected) {
    problems.push('gives another result on a copy of its inputs, as a worker or the cache would hand it.');
  }
  // A process can always be ended.
  if (engine.registry.get(info.plugin.id).language) return problems;
  const cancelled = await repeat(engine, info, copies, true);
  if (cancelled.wasAsked && !cancelled.failed) {
    problems.push('goes on when it is cancelled. Let the error of context.checkpoint() pass.');
  } else if (!cancelled.wasAsked && cancelled.seconds > patience) {
    problems.push(`cannot be cancelled: in over ${patience} s it never called context.checkpoint().`);
  }
  return problems;
}

async function copyOf<T>({ loader }: Engine, data: T): Promise<T> {
  return fromArchive<T>('cache', sourceInMemory('the copy', toArchive('cache', data)), loader);
}

async function codecProblem(engine: Engine, object: object): Promise<string | undefined> {
  try {
    const copy = await copyOf(engine, object);
    if (new Digests().of(copy) !== new Digests().of(object)) return 'the copy is stored differently.';
    return toJson(copy) === toJson(object) ? undefined : 'the copy has other JSON.';
  } catch (error) {
    return messageOf(error);
  }
}

interface Repetition {
  /** The hash of its outputs or of its file, or else its error. */
  readonly result: string | null;
  readonly failed: boolean;
  readonly wasAsked: boolean;
  readonly seconds: number;
}

/** Calls the plugin directly, since an executor would hide a swallowed cancellation. */
async function repeat(engine: Engine, info: StepInfo, inputs: Outputs, isCancelled = false): Promise<Repetition> {
  const { plugin, file, member } = info;
  const entry = engine.registry.get(plugin.id);
  const params = withPasswords(entry, info.params);
  const scratch = scratchPath();
  mkdirSync(scratch, { mode: 0o700 });
  const written = join(scratch, '.written');
  const descriptor = plugin.kind === 'exporter' ? openSync(written, 'w') : undefined;
  let wasAsked = false;
  const callbacks: Callbacks = {
    signal: isCancelled ? AbortSignal.abort() : new AbortController().signal,
    isCancelled() {
      wasAsked = true;
      return isCancelled;
    },
    ...{ progress() {}, message() {}, opened() {}, timed() {} },
    view: (object) => engine.view(object, 'report'),
    async chain(text, objects) {
      if (callbacks.isCancelled()) throw new Error('It was cancelled.');
      return (await runScript(engine, { chain: text }, { scope: scopeOf(objects) })).outcome() as Outputs;
    },
    async map(id, calls) {
      if (callbacks.isCancelled()) throw new Error('It was cancelled.');
      const results: Outputs[] = [];
      for (const args of calls) {
        const plan = await engine.plan({
          text: id,
          steps: [callSyntax(engine.registry.idFor(id, entry.origin), args)],
        });
        results.push((await engine.execute(plan)).outcome() as Outputs);
      }
      return results;
    },
  };
  const ref = file ? { name: info.fileName ?? file, path: file, entry: member } : undefined;
  const call = { id: plugin.id, run: 0, params, inputs, file: ref, descriptor, scratch, cwd: engine.cwd, jobs: 1 };
  const started = performance.now();
  const ended = (result: string | null, failed: boolean): Repetition => ({
    ...{ result, failed, wasAsked },
    seconds: (performance.now() - started) / 1000,
  });
  try {
    const outputs = entry.language
      ? await (await engine.executorFor(entry, false)).execute(call, callbacks, new AbortController().signal)
      : await invoke(entry, call, callbacks, engine.services);
    return ended(descriptor === undefined ? new Digests().ofData(outputs) : await hashFile(written), false);
  } catch (error) {
    return ended(messageOf(error), true);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
    await engine.services.endRun(0);
    removeScratch(scratch);
  }
}
