// The steps that opening a file adds: one that reads it, or all those of a workspace or a workflow file.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError } from '../../sdk/plugin/errors.js';
import type { RequestInfo } from '../../sdk/plugin/hooks.js';
import { headOf } from '../files/content.js';
import { writeWhole } from '../files/draft.js';
import { checkFence } from '../files/fence.js';
import { type FileRef, fileIn } from '../files/file-errors.js';
import { EXAMPLE_LOG } from '../registry/installation.js';
import { firstOf, type Registry } from '../registry/registry.js';
import type { Engine } from '../runtime/engine.js';
import { fileScript, stepsOf } from '../workflow/script.js';
import { type DocumentStep, type Ref, type StepList, withInputs, without } from './document.js';
import { canFilter } from './make-step.js';
import { plannedSteps } from './planned-steps.js';

export interface Opener {
  readonly engine: Engine;
  readonly request?: RequestInfo;
  /** The steps of a workspace. Whoever reads them keeps its objects. */
  workspaceSteps?(file: FileRef): Promise<StepList>;
}

export function fileNamed({ cwd, access }: Engine, name: string): FileRef {
  const file = fileIn(cwd, name);
  if (access?.fence) checkFence(access.fence, file);
  return file;
}

/** Nothing for a file of data. Steps that write are left out, and `writes` counts them. */
export async function stepsInFile(
  name: string,
  opener: Opener,
): Promise<{ steps: StepList; writes: number } | undefined> {
  const file = fileNamed(opener.engine, name);
  const head = (await headOf(file, 400)).toString();
  const isSaved = head.startsWith('sluice workspace');
  const isWorkflow = /\.ya?ml$/i.test(name) || (/\.json$/i.test(name) && /^\s*\{[^{[]*"steps"\s*:/.test(head));
  const all = isSaved
    ? await opener.workspaceSteps?.(file)
    : isWorkflow
      ? await workflowSteps(name, opener)
      : undefined;
  if (!all) return undefined;
  const kept = without(all, ({ use }) => use === 'write');
  // Through JSON, as a document is saved.
  const steps: StepList = JSON.parse(
    JSON.stringify(kept.map((step) => ({ ...step, text: undefined, from: name, isSaved }))),
  );
  return { steps: withFilters(opener.engine.registry, steps), writes: all.length - kept.length };
}

async function workflowSteps(name: string, { engine, request }: Opener): Promise<StepList> {
  const written = await stepsOf(engine.registry, await fileScript(name, engine.cwd, {}));
  const plan = await engine.plan(written, { request });
  if (plan.swept)
    throw new InputError(
      { file: name },
      'it has a sweep, which the workbench cannot edit.',
      `Run it with: sluice run ${name}`,
    );
  return [...plannedSteps(plan, written.steps).values()];
}

/** A step that could be a filter becomes one where nothing else takes the object before it. */
function withFilters(registry: Registry, steps: StepList): StepList {
  const taken = steps.flatMap(({ inputs }) => Object.values(inputs).map(({ step }) => step));
  const filtered = new Map<string, Ref>();
  return steps.map((plain): DocumentStep => {
    const step = withInputs(plain, (input) => filtered.get(input.step) ?? input);
    const [entry, [given, ...others], [from]] = [
      registry.all.get(step.use),
      Object.values(plain.inputs),
      Object.values(step.inputs),
    ];
    const isFilter =
      entry !== undefined &&
      canFilter(entry) &&
      others.length === 0 &&
      taken.filter((name) => name === given?.step).length === 1 &&
      steps.find(({ name }) => name === from.step)?.outputs[from.port] === firstOf(step.outputs);
    if (isFilter) filtered.set(step.name, from);
    return { ...step, isFilter };
  });
}

/** Puts the example log into the folder, unless it is there, and gives its name. */
export async function copyExample(engine: Engine): Promise<string> {
  const content = readFileSync(EXAMPLE_LOG);
  for (let count = 1; ; count++) {
    const file = fileNamed(engine, basename(EXAMPLE_LOG).replace('.', count > 1 ? `-${count}.` : '.'));
    const there = await headOf(file, content.length + 1).catch(() => undefined);
    if (!there) await writeWhole(file, [content], null);
    if (!there || there.equals(content)) return file.name;
  }
}
