import { PLUGIN_ID, type Schema } from '../../registry/declaration.js';
import { OBJECT_NAME } from '../chain.js';

export const WORKFLOW_VERSION = 1;
export const WORKFLOW_KINDS = ['transformer', 'miner', 'replayer', 'checker', 'analyser'] as const;

/** A step with its arguments as data. */
export interface StepData {
  /** A list sweeps over steps, each written as in a chain. */
  readonly use: string | readonly string[];
  readonly with?: Readonly<Record<string, unknown>>;
  readonly sweep?: Readonly<Record<string, readonly unknown[] | string>>;
  readonly pair?: StepData['sweep'];
  readonly after?: readonly string[];
}

/** The content of a workflow file. */
export interface WorkflowData {
  readonly version: number;
  readonly id?: string;
  readonly kind?: (typeof WORKFLOW_KINDS)[number];
  readonly summary?: string;
  /** A default, or a JSON Schema. */
  readonly variables?: Readonly<Record<string, Schema | string | number | boolean | readonly unknown[]>>;
  readonly inputs?: Readonly<Record<string, string>>;
  readonly steps: Readonly<Record<string, string | StepData>>;
  readonly outputs?: Readonly<Record<string, { readonly type: string; readonly from: string }>>;
}

const name = { title: 'a name: a letter, then letters, digits, - and _', pattern: OBJECT_NAME.source };
const key = {
  title: 'a name: a letter from A to Z, then such letters, digits, - and _',
  pattern: '^[A-Za-z_][\\w-]*$',
};
const type = { type: 'string', description: 'A type id, such as EventLog or PetriNet.' };

const step = {
  type: ['string', 'object'],
  description: 'A chain, whose last step gets the name; or one step with its arguments as data.',
  properties: {
    use: {
      type: ['string', 'array'],
      items: { type: 'string' },
      minItems: 1,
      description: "A plugin's id, or read or write; or a list of steps to sweep over, each as in a chain.",
    },
    with: { type: 'object', description: "Parameters and inputs. An input is '@step' or the name of a file." },
    sweep: {
      type: 'object',
      description: 'The values to try for a parameter. The steps that depend on this one run once for each.',
      additionalProperties: { type: ['array', 'string'], minItems: 1 },
    },
    pair: {
      type: 'object',
      description: 'As sweep, but the values go one by one with those of the sweep before.',
      additionalProperties: { type: ['array', 'string'], minItems: 1 },
    },
    after: { type: 'array', items: { type: 'string' }, description: 'Steps to wait for, beside its inputs.' },
  },
  required: ['use'],
  additionalProperties: false,
};

export const WORKFLOW_SCHEMA = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'Sluice workflow',
  type: 'object',
  properties: {
    $schema: { type: 'string' },
    version: { const: WORKFLOW_VERSION, description: 'The version of this format.' },
    id: {
      type: 'string',
      title: 'lower-case words joined by hyphens',
      pattern: PLUGIN_ID.source,
      description: 'Its id as a plugin in other chains.',
    },
    kind: { enum: WORKFLOW_KINDS, description: 'Where "sluice list" shows it.' },
    summary: { type: 'string', description: 'One sentence on what it does.' },
    variables: {
      type: 'object',
      description: 'Values for $\u007bname} in the steps, set with --set. Each is a default, or a JSON Schema.',
      propertyNames: key,
      additionalProperties: { type: ['string', 'number', 'boolean', 'array', 'object'] },
    },
    inputs: {
      type: 'object',
      description: 'The objects that it takes, by name.',
      propertyNames: key,
      additionalProperties: type,
    },
    steps: {
      type: 'object',
      description: 'The steps by name, each below those that it needs.',
      minProperties: 1,
      propertyNames: name,
      additionalProperties: step,
    },
    outputs: {
      type: 'object',
      description: "The objects that it gives, by name. Without this, they are the last step's.",
      propertyNames: key,
      additionalProperties: {
        type: 'object',
        properties: { type, from: { type: 'string', description: "A step's name, or step.port." } },
        required: ['type', 'from'],
        additionalProperties: false,
      },
    },
  },
  required: ['version', 'steps'],
  additionalProperties: false,
};
