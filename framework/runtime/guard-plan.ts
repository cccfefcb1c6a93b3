import { isSluiceError } from '../../sdk/plugin/errors.js';
import type { Edits, InputGuard } from '../files/input-guard.js';
import { firstOf, type Registry } from '../registry/registry.js';
import type { Plan, PlanNode } from '../workflow/plan.js';

/** Tells the guard what a plan reads, and refuses a plan that would write over it, before any step runs. */
export async function guardPlan(guard: InputGuard, registry: Registry, { nodes }: Plan): Promise<void> {
  const writers = nodes.filter(({ entry }) => entry.kind === 'exporter');
  for (const { entry, file, after } of nodes) {
    // A file that the run has first written itself is no input.
    const isOwn = after.some((earlier) => writers.includes(earlier) && earlier.file?.path === file?.path);
    if (file && entry.kind === 'importer' && !isOwn) guard.add({ file, holds: firstOf(entry.outputs) });
  }
  for (const node of writers) {
    if (!node.file) continue;
    await guard.check(node.file, editsOf(registry, node)).catch((error: unknown) => {
      if (isSluiceError(error)) error.message = `${node.label}: ${error.message}`;
      throw error;
    });
  }
}

/** An exporter edits a file if it writes the type that was read from it. */
export function editsOf(registry: Registry, { entry }: PlanNode): Edits {
  return (held) => registry.route([firstOf(entry.inputs)], held) !== undefined;
}
