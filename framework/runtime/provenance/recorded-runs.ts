import { dirname, resolve } from 'node:path';
import { InputError, UsageError } from '../../../sdk/plugin/errors.js';
import { typeOf } from '../../../sdk/plugin/object-type.js';
import { checkWritable } from '../../files/draft.js';
import { readText } from '../../files/input-file.js';
import type { InputGuard } from '../../files/input-guard.js';
import { parseJson } from '../../files/json.js';
import type { Plan } from '../../workflow/plan.js';
import { type Script, stepsOf } from '../../workflow/script.js';
import { Engine, type Execution, type HostOptions } from '../engine.js';
import { guardPlan } from '../guard-plan.js';
import type { Scheduler } from '../scheduler.js';
import { type Comparison, compareRuns } from './compare-runs.js';
import { RECORD_FORMAT, RECORD_VERSION, Recorder, type RunRecord, type StepRecord } from './record.js';

const recorders = new WeakMap<Engine, Recorder>();

async function recorderOf(engine: Engine): Promise<Recorder> {
  const provenance = await engine.provenance();
  if (!recorders.has(engine)) recorders.set(engine, new Recorder(provenance, engine.hooks));
  return recorders.get(engine) as Recorder;
}

/** Runs a plan and writes its record, also when a step fails. */
export async function runRecorded(
  engine: Engine,
  job: Script,
  plan: Plan,
  file: string,
  execution: Execution & { readonly guard: InputGuard },
): Promise<Scheduler> {
  const { plugins = [] } = engine.options;
  if (
    plan.nodes.some(({ inputs }) => Object.values(inputs).some((source) => 'value' in source && typeOf(source.value)))
  ) {
    throw new UsageError(
      'A run that starts from objects cannot be repeated, so it has no record. Start it from files.',
    );
  }
  const { guard } = execution;
  const target = { name: file, path: resolve(engine.cwd, file) };
  checkWritable(target);
  await guardPlan(guard, engine.registry, plan);
  await guard.check(target);
  if (plan.nodes.some((node) => node.file?.path === target.path))
    throw new UsageError(`The record and a step would both use ${file}.\nGive the record a name of its own.`);
  const [recorder, workflow, started] = [
    await recorderOf(engine),
    { text: plan.text, request: execution.request },
    new Date(),
  ];
  const steps = recorder.follow(workflow);
  const scheduler = await engine.execute(plan, { ...execution, workflow });
  const files = plugins.filter((plugin) => typeof plugin === 'string');
  await recorder.save(
    file,
    started,
    { job, plugins: files, limits: engine.limits, timings: execution.timings || undefined, steps },
    guard,
  );
  return scheduler;
}

/** Repeats a recorded run in its own folder, without the cache, and compares it with the record. */
export async function rerun(file: string, options: HostOptions = {}): Promise<Comparison> {
  const path = resolve(options.cwd ?? '', file);
  const record = readRecord(file, await readText({ name: file, path }));
  const extra = options.plugins?.map((plugin) =>
    typeof plugin === 'string' ? resolve(options.cwd ?? '', plugin) : plugin,
  );
  const engine = await Engine.start({
    ...record.limits,
    ...options,
    cwd: resolve(dirname(path), record.folder),
    plugins: [...record.plugins, ...(extra ?? [])],
    cache: '',
  });
  try {
    const plan = await engine.plan(await stepsOf(engine.registry, record.job));
    const workflow = { text: plan.text };
    const steps = (await recorderOf(engine)).follow(workflow);
    await engine.execute(plan, { workflow, timings: record.timings });
    // What takes the table of a timed sweep is never the same twice. The branches behind it are compared.
    const timed = new Set(record.timings ? plan.joins.map(({ label }) => label) : []);
    const comparable = (step: StepRecord) => (timed.has(step.label) ? { ...step, written: {}, outputs: {} } : step);
    return compareRuns(record.steps.map(comparable), steps.map(comparable));
  } finally {
    await engine.close();
  }
}

function readRecord(file: string, text: string): RunRecord {
  const record = parseJson(text) as RunRecord | undefined;
  if (record?.format === RECORD_FORMAT && record.version > RECORD_VERSION) {
    throw new InputError({ file }, 'a later release of Sluice wrote this record.', 'Upgrade Sluice to repeat it.');
  }
  const isWhole =
    record?.format === RECORD_FORMAT &&
    typeof record.folder === 'string' &&
    typeof Object(record.job)['chain' in Object(record.job) ? 'chain' : 'source'] === 'string' &&
    Array.isArray(record.plugins) &&
    Array.isArray(record.steps) &&
    record.steps.every((step) => step?.plugin && step.params && step.read && step.written && step.outputs);
  if (isWhole) return record;
  throw new InputError({ file }, 'this is not a whole run record.', 'Make one with "sluice run --record FILE".');
}
