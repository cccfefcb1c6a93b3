// The objects of an opened workspace stand for the results of its steps, even if the files that those read are gone.
import type { Outputs } from '../../sdk/plugin/catalogue.js';
import type { DocumentStep, StepList } from '../document/document.js';
import { readWorkspace } from '../document/workspace-file.js';
import type { FileRef } from '../files/file-errors.js';
import { sha256 } from '../objects/digest.js';
import type { LiveEngine } from './live-engine.js';

/** By name, a hash of each flattened step and of all that led to it. Names play no part, unless `extra` brings them in. */
export function contentKeys(steps: StepList, extra: (step: DocumentStep) => unknown): Map<string, string> {
  const keys = new Map<string, string>();
  for (const step of steps) {
    const inputs = Object.entries(step.inputs).map(([port, from]) => [port, keys.get(from.step), from.port]);
    keys.set(step.name, sha256(JSON.stringify([step.use, step.args, inputs, extra(step)])));
  }
  return keys;
}

/** Its steps, and each object under its step's content key and its port. All users share one copy. */
export async function loadWorkspace(
  { store, engine }: LiveEngine,
  file: FileRef,
): Promise<{ steps: StepList; objects: Outputs }> {
  const { steps, ...objects } = await store.fromFile(file.path, async () => {
    const { steps, items } = await readWorkspace(file, engine);
    const keys = contentKeys(steps, () => true);
    return { steps, ...Object.fromEntries(items.map(({ name, port, value }) => [`${keys.get(name)}.${port}`, value])) };
  });
  return { steps: steps as StepList, objects };
}

/** By name, the outputs of the steps that are still as they were saved in a workspace, and have all their objects in it. */
export function savedOutputs(steps: StepList, workspace: string, objects: Outputs): [string, Outputs][] {
  const keys = contentKeys(steps, ({ from, isSaved }) => from === workspace && isSaved === true);
  return steps.flatMap(({ name, outputs }) => {
    const found = Object.keys(outputs).map((port) => [port, objects[`${keys.get(name)}.${port}`]]);
    return found.every(([, object]) => object) ? [[name, Object.fromEntries(found)]] : [];
  });
}
