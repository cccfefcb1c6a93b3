import { copyFileSync, cpSync, existsSync, mkdirSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import type { Outputs } from '../../sdk/plugin/catalogue.js';
import { SluiceError, UsageError } from '../../sdk/plugin/errors.js';
import type { StepInfo } from '../../sdk/plugin/hooks.js';
import { removeScratch, scratchPath } from '../files/scratch.js';
import { Digests } from '../objects/digest.js';
import { exampleFiles } from '../registry/installation.js';
import { type DiscoveryOptions, discover } from '../runtime/discover.js';
import { Engine } from '../runtime/engine.js';
import { runScript } from '../runtime/run-script.js';
import type { BranchResult } from '../runtime/sweep-table.js';
import { scopeOf } from '../workflow/plan.js';
import { brokenPromises, type ObservedStep } from './promises.js';

/** What to check a chain with. Configuration files and installed packages play no part. */
export interface ContractOptions extends Omit<DiscoveryOptions, 'configured'> {
  /** Objects that the chain starts with, by name. */
  readonly objects?: Readonly<Record<string, object>>;
  /** Files and folders that examples read, under their own names. By default, the folder `fixtures` if there is one. */
  readonly fixtures?: readonly string[];
  /** The seconds that a step may take without one call of `context.checkpoint()`. The default is 5. */
  readonly patience?: number;
}

/** A chain whose steps all kept the contract. */
export interface ContractResult {
  /** What its last step gave, for your own assertions; for a sweep, in its first branch. */
  readonly outputs: Outputs;
  /** The ids of the plugins that were checked: its steps, the converters between them, and their results' views. */
  readonly checked: readonly string[];
}

/**
 * Runs a chain, and throws unless each of its steps gives the declared types, gives the same result again, leaves its
 * inputs untouched, gives objects that survive their codecs, and stops when it is cancelled.
 */
export async function checkContract(chain: string, options: ContractOptions = {}): Promise<ContractResult> {
  const { objects = {}, patience = 5, plugins, cwd } = options;
  const engine = await Engine.start({ plugins, cwd, configured: false, jobs: 1, onMessage() {} });
  try {
    if (engine.registry.problems.length > 0) throw new SluiceError(engine.registry.problems.join('\n'));
    const stopObserving = observe(engine);
    const outcome = (await runScript(engine, { chain }, { scope: scopeOf(objects) })).outcome();
    const branches: BranchResult[] = Array.isArray(outcome) ? outcome : [{ params: {}, outputs: outcome }];
    const failed = branches.find(({ error }) => error !== undefined);
    if (failed) throw new SluiceError(failed.error as string);
    const outputs = branches[0].outputs as Outputs;
    for (const object of Object.values(outputs)) {
      for (const medium of ['terminal', 'report'] as const) await engine.view(object, medium);
    }
    const steps = stopObserving();
    const broken: string[] = [];
    // A step that changes its input makes the step that gave it look faulty too.
    const meddling = steps.filter(({ touched }) => touched.length > 0);
    for (const step of meddling.length > 0 ? meddling : steps) {
      for (const problem of await brokenPromises(engine, step, patience))
        broken.push(`${step.info.plugin.id} ${problem}`);
    }
    if (broken.length > 0) throw new SluiceError([...new Set(broken)].join('\n'));
    return { outputs, checked: [...new Set(steps.map(({ info }) => info.plugin.id))] };
  } finally {
    await engine.close();
  }
}

/** Checks the contract on each of a plugin's `examples`, in a temporary folder with the files of `sluice example --all`. */
export async function checkExamples(id: string, options: ContractOptions = {}): Promise<ContractResult[]> {
  const plugins = options.plugins?.map((plugin) =>
    typeof plugin === 'string' ? resolve(options.cwd ?? '', plugin) : plugin,
  );
  const { registry } = await discover({ plugins, configured: false });
  if (registry.problems.length > 0) throw new SluiceError(registry.problems.join('\n'));
  const { examples = [] } = registry.get(id);
  const usual = existsSync(resolve(options.cwd ?? '', 'fixtures')) ? ['fixtures'] : [];
  const fixtures = (options.fixtures ?? usual).map((name) => resolve(options.cwd ?? '', name));
  const results: ContractResult[] = [];
  for (const chain of examples) {
    const cwd = scratchPath();
    mkdirSync(cwd, { mode: 0o700 });
    try {
      for (const [name, path] of exampleFiles()) copyFileSync(path, join(cwd, name));
      for (const folder of fixtures) cpSync(folder, join(cwd, basename(folder)), { recursive: true });
      results.push(await checkContract(chain, { ...options, plugins, cwd }));
    } finally {
      removeScratch(cwd);
    }
  }
  if (results.some(({ checked }) => checked.includes(id))) return results;
  throw new UsageError(`No example runs "${id}". Add a chain that does to "examples" in its annotation.`);
}

/** Collects the steps that run until the result is called. */
function observe({ hooks }: Engine): () => ObservedStep[] {
  const before = new Map<StepInfo, Record<string, string | undefined>>();
  const steps: ObservedStep[] = [];
  let isOn = true;
  hooks.beforeStep.tap('contract', (info) => void (isOn && before.set(info, hashesOf(info.inputs))));
  hooks.afterStep.tap('contract', (info, { outputs, error }) => {
    if (!isOn) return;
    const now = hashesOf(info.inputs);
    steps.push({
      info,
      outputs,
      error,
      touched: Object.keys(now).filter((port) => now[port] !== before.get(info)?.[port]),
    });
  });
  return () => {
    isOn = false;
    // A plugin may expect a call of its own to fail; the host only forgives a view.
    return steps.filter(({ info, error }) => !error || info.plugin.kind === 'view');
  };
}

function hashesOf(objects: Outputs): Record<string, string | undefined> {
  const digests = new Digests();
  const hashOf = (object: object): string | undefined => {
    try {
      return digests.of(object);
    } catch {
      // The step that made the object is told that it cannot be stored.
      return undefined;
    }
  };
  return Object.fromEntries(Object.entries(objects).map(([port, object]) => [port, hashOf(object)]));
}
