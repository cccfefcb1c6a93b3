import type { Outputs } from '../../../sdk/plugin/catalogue.js';
import { isSluiceError, UsageError } from '../../../sdk/plugin/errors.js';
import { typeOf } from '../../../sdk/plugin/object-type.js';
import { didYouMean } from '../../../sdk/plugin/suggest.js';
import { type Given, MissingParameter, resolveParams } from '../../registry/params.js';
import type { Registry } from '../../registry/registry.js';
import type { StepSyntax } from '../chain.js';
import { type Slot, scopeOf, slotOf } from '../plan.js';
import type { Steps } from '../planner.js';
import { fillVariables } from './variables.js';
import type { WorkflowFile } from './workflow-file.js';

type Values = Readonly<Record<string, unknown>>;

/** The steps of a workflow that serves as a plugin. */
export function pluginRequest(workflow: WorkflowFile, params: Values, inputs: Outputs): Steps {
  const steps = workflow.steps.map((step) => fillVariables(step, params));
  return { text: workflow.name, steps, scope: scopeOf(inputs), outputs: workflow.outputs };
}

/**
 * The steps of a workflow that runs by itself. `given` has variables, and for each input an object or a file's name.
 * With `standIns`, an input that is not given counts as an object of its type, which serves for a type check.
 */
export async function fileRequest(
  registry: Registry,
  workflow: WorkflowFile,
  given: Values,
  standIns: boolean,
): Promise<Steps> {
  const params = await resolveVariables(workflow, given);
  const slots: Slot[] = [];
  const reads: StepSyntax[] = [];
  for (const [port, type] of Object.entries(workflow.inputs)) {
    const value = given[port];
    registry.checkType(type, `${workflow.name}, input "${port}"`);
    if (typeOf(value)) slots.push(slotOf(value as object, port, port));
    else if (value !== undefined) {
      const args = [{ choices: [{ value }] }];
      reads.push({ id: 'read', args, name: port, place: `${workflow.name}, input "${port}"`, after: [] });
    } else if (standIns) slots.push({ ...slotOf({}, port, port), lineage: registry.lineage(type) });
    else throw new UsageError(`${workflow.name} needs its input "${port}" (${type}).\nAdd --set ${port}=FILE.`);
  }
  const request = pluginRequest(workflow, params, {});
  const steps = request.steps.map((step) => ({ ...step, after: step.after.map((index) => index + reads.length) }));
  return { ...request, steps: [...reads, ...steps], scope: { slots, steps: [] } };
}

async function resolveVariables({ name, variables, inputs }: WorkflowFile, given: Values): Promise<Values> {
  const known = [...Object.keys(variables.properties), ...Object.keys(inputs)];
  const unknown = Object.keys(given).find((key) => !known.includes(key));
  if (unknown !== undefined) {
    const choices = known.length > 0 ? `It has: ${known.join(', ')}.` : 'It has none.';
    throw new UsageError(`${name} has no variable or input "${unknown}".${didYouMean(unknown, known)}\n${choices}`);
  }
  const toGiven = (value: unknown): Given => (typeof value === 'string' ? { text: value } : { value });
  const named = new Map(Object.entries(given).map(([key, value]) => [key, toGiven(value)]));
  return resolveParams(variables, named).catch((error: unknown) => {
    if (error instanceof MissingParameter) {
      throw new UsageError(`${name} needs its variable "${error.parameter}".\nAdd --set ${error.parameter}=VALUE.`);
    }
    throw isSluiceError(error) ? new UsageError(`${name}: ${error.message}`) : error;
  });
}
