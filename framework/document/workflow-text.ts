import { stringify } from 'yaml';
import { UsageError } from '../../sdk/plugin/errors.js';
import type { Registry } from '../registry/registry.js';
import { type StepData, WORKFLOW_VERSION, type WorkflowData } from '../workflow/file/schema.js';
import { withoutVariables } from '../workflow/file/variables.js';
import { refKey, type StepList, SWEEP, without } from './document.js';
import { declinedInputs, textOf } from './step-text.js';

/**
 * Flattened steps as a workflow file. Every input is named, so that it binds as it did whatever was dropped since.
 * In a file, a sweep would repeat the steps after it, so only one that comes last is kept; `left` has the others.
 */
export function workflowText(
  registry: Registry,
  all: StepList,
  asJson: boolean,
  outputs?: WorkflowData['outputs'],
): { text: string; left: string[] } {
  const kept = without(all, (step) => step.use === SWEEP && step !== all.at(-1));
  if (kept.length === 0) throw new UsageError('No step has run yet, so there is nothing to export.');
  const steps = kept.map((step): [string, string | StepData] => {
    if (step.use === SWEEP) return [step.name, withoutVariables(textOf(step))];
    const args = JSON.parse(JSON.stringify(step.args), (_, value) =>
      typeof value === 'string' ? withoutVariables(value) : value,
    );
    const declined = declinedInputs(registry, kept, step);
    const bindings = [
      ...declined.map((port) => [port, '']),
      ...Object.entries(step.inputs).map(([port, from]) => [port, `@${refKey(from)}`]),
    ];
    return [step.name, { use: step.use, with: { ...args, ...Object.fromEntries(bindings) } }];
  });
  const workflow = { version: WORKFLOW_VERSION, steps: Object.fromEntries(steps), ...(outputs && { outputs }) };
  const left = all.filter((step) => !kept.includes(step)).map((step) => step.text ?? textOf(step));
  return { text: asJson ? `${JSON.stringify(workflow, null, 2)}\n` : stringify(workflow), left };
}
