import { isSluiceError } from '../../../sdk/plugin/errors.js';
import { didYouMean } from '../../../sdk/plugin/suggest.js';
import { type Document, type Path, readDocument } from '../../files/document.js';
import { type Declaration, type ParamsSchema, REGISTRY_VERSION } from '../../registry/declaration.js';
import type { Given } from '../../registry/params.js';
import type { PluginSource } from '../../registry/registry.js';
import { variablesOf } from '../../registry/variables.js';
import { type Argument, isSwept, parseChain, type StepSyntax } from '../chain.js';
import type { DeclaredOutput } from '../planner.js';
import { type StepData, WORKFLOW_SCHEMA, type WorkflowData } from './schema.js';
import { variablesIn } from './variables.js';

/** A workflow file that has been read. Its variables are not yet filled in. */
export interface WorkflowFile {
  readonly name: string;
  readonly variables: ParamsSchema;
  /** Type ids by port. */
  readonly inputs: Readonly<Record<string, string>>;
  readonly steps: readonly StepSyntax[];
  readonly outputs?: readonly DeclaredOutput[];
}

export function parseWorkflow(name: string, source: string): WorkflowFile {
  return toWorkflow(name, readDocument<WorkflowData>(name, source, WORKFLOW_SCHEMA));
}

/** A workflow as the one plugin of its file. */
export function workflowPlugin(name: string, source: string): PluginSource {
  const document = readDocument<WorkflowData>(name, source, WORKFLOW_SCHEMA);
  const workflow = toWorkflow(name, document);
  const { id, kind = 'transformer', summary = `Runs the workflow ${name}.` } = document.data;
  if (!id || !workflow.outputs?.length)
    throw document.errorAt([], 'to serve as a plugin, it needs "id" and "outputs".');
  const sweeping = workflow.steps.find(isSwept);
  if (sweeping) {
    const problem =
      'a workflow that serves as a plugin cannot sweep.\nMake it a variable, and sweep that in the chain.';
    throw document.errorAt(['steps', sweeping.name ?? ''], problem);
  }
  const declaration: Declaration = {
    ...{ id, kind, summary, inputs: workflow.inputs, params: workflow.variables, module: name, export: '' },
    outputs: Object.fromEntries(workflow.outputs.map(({ port, type }) => [port, type])),
  };
  const data = { version: REGISTRY_VERSION, plugins: [declaration], types: {} };
  return { origin: { kind: 'file', name, version: '', base: source }, data, workflow };
}

function toWorkflow(name: string, document: Document<WorkflowData>): WorkflowFile {
  const { inputs = {}, outputs } = document.data;
  const variables = variablesOf(document);
  const steps: StepSyntax[] = [];
  for (const [key, step] of Object.entries(document.data.steps)) {
    const path = ['steps', key];
    const known = Object.keys(variables.properties);
    const parsed =
      typeof step === 'string' ? chainSteps(document, path, step, steps) : [dataStep(document, path, step, steps)];
    const unknown = parsed.flatMap(variablesIn).find((variable) => !known.includes(variable));
    if (unknown) {
      throw document.errorAt(
        path,
        `there is no variable "${unknown}".${didYouMean(unknown, known)}\nAdd it under "variables".`,
      );
    }
    if (parsed.at(-1)?.name) throw document.errorAt(path, `this step is already called "${key}". Leave out "as".`);
    steps.push(...parsed.map((part) => (part === parsed.at(-1) ? { ...part, name: key } : part)));
  }
  const declared = Object.entries(outputs ?? {}).map(([port, { type, from }]) => ({
    ...{ port, type, reference: from.replace(/^@/, '') },
    place: document.placeOf(['outputs', port]),
  }));
  return { name, variables, inputs, steps, outputs: declared.length > 0 ? declared : undefined };
}

/** Within a chain each step waits for the one before; the first waits only for its inputs. */
function chainSteps(document: Document<WorkflowData>, path: Path, chain: string, earlier: StepSyntax[]): StepSyntax[] {
  try {
    const place = document.placeOf(path);
    return parseChain(chain).map((step) => ({ ...step, place, after: step.after.map((at) => at + earlier.length) }));
  } catch (error) {
    throw isSluiceError(error) ? document.errorAt(path, error.message) : error;
  }
}

function dataStep(document: Document<WorkflowData>, path: Path, step: StepData, earlier: StepSyntax[]): StepSyntax {
  const fixed = Object.entries(step.with ?? {}).map(([key, value]): Argument => ({ key, choices: [toGiven(value)] }));
  const sweep = (lists: StepData['sweep'] = {}, paired = false): Argument[] =>
    Object.entries(lists).map(([key, values]) => ({ key, choices: [values].flat().map(toGiven), swept: true, paired }));
  const args = [...fixed, ...sweep(step.sweep), ...sweep(step.pair, true)];
  const names = earlier.flatMap(({ name }) => name ?? []);
  const after = (step.after ?? []).map((name) => {
    const index = earlier.findLastIndex((other) => other.name === name);
    if (index >= 0) return index;
    throw document.errorAt([...path, 'after'], `no step above it is called "${name}".${didYouMean(name, names)}`);
  });
  const place = document.placeOf(path);
  if (typeof step.use === 'string') return { id: step.use, args, place, after };
  const alternatives = step.use.map((text) => {
    const [only, more] = chainSteps(document, [...path, 'use'], text, []);
    if (more || only.name || only.alternatives)
      throw document.errorAt([...path, 'use'], `"${text}" must be one step, without "as".`);
    return { id: only.id, args: [...only.args, ...args] };
  });
  return { ...alternatives[0], alternatives, place, after };
}

function toGiven(value: unknown): Given {
  if (typeof value !== 'string') return { value };
  return value.startsWith('@') ? { reference: value.slice(1) } : { text: value };
}
