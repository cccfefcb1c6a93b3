// What a stored document and an edit must look like.
import type { Ajv, ValidateFunction } from 'ajv';
import { COMMANDS } from './commands.js';

export const TEXT = { type: 'string' } as const;
export const [OBJECT, FLAG, COUNT] = [{ type: 'object' }, { type: 'boolean' }, { type: 'integer', minimum: 0 }];

export function record(properties: Readonly<Record<string, object>>, ...required: string[]): object {
  return { type: 'object', properties, ...(required.length > 0 && { required }) };
}

export const listOf = (items: object): object => ({ type: 'array', items });
const mapOf = (additionalProperties: object): object => ({ type: 'object', additionalProperties });

export const REF = record({ step: TEXT, port: TEXT }, 'step', 'port');
export const CHOICES = mapOf(record({ view: TEXT, settings: mapOf(OBJECT) }));
export const STEP = record(
  {
    name: TEXT,
    use: TEXT,
    args: OBJECT,
    inputs: mapOf(REF),
    outputs: { ...mapOf(TEXT), minProperties: 1 },
    unbound: listOf(TEXT),
    from: TEXT,
  },
  ...['name', 'use', 'args', 'inputs', 'outputs', 'unbound'],
);
const CHANGED_STEP = {
  ...record({ index: COUNT, before: STEP, after: STEP }, 'index'),
  anyOf: [{ required: ['before'] }, { required: ['after'] }],
};
const CHANGES = listOf(record({ author: TEXT, steps: { ...listOf(CHANGED_STEP), minItems: 1 } }, 'author', 'steps'));

/** By key, so that one wrong part does not cost the others. */
export const DOCUMENT_PARTS = {
  ...{
    id: TEXT,
    revision: COUNT,
    name: TEXT,
    steps: listOf(STEP),
    changedAt: mapOf(COUNT),
    cancelled: listOf(TEXT),
    done: CHANGES,
    undone: CHANGES,
  },
  bookmark: record({ object: REF, choices: CHOICES }, 'choices'),
};

export const NEW_STEP = {
  use: TEXT,
  args: OBJECT,
  on: REF,
  apart: FLAG,
  wants: TEXT,
  name: TEXT,
  inputs: mapOf({ anyOf: [REF, { type: 'null' }] }),
};
const CALL = record({ step: TEXT, args: OBJECT }, 'step');

/** An edit for one of the commands that a request may ask for. `others` adds or replaces some, with the keys that they need. */
export function editSchema(others: Readonly<Record<string, readonly string[]>> = {}): object {
  const needs = Object.entries({
    ...Object.fromEntries(Object.entries(COMMANDS).map(([op, { required }]) => [op, required])),
    ...others,
  }).filter(([, required]) => required);
  const action = { allOf: [CALL, record({ next: listOf(CALL) })] };
  const fields = {
    ...NEW_STEP,
    action,
    isOff: FLAG,
    isSlide: FLAG,
    object: REF,
    view: TEXT,
    settings: OBJECT,
    file: TEXT,
    names: listOf(TEXT),
  };
  return {
    ...record({ op: { enum: needs.map(([op]) => op) }, ...fields }, 'op'),
    allOf: needs.map(([op, required]) => ({ anyOf: [{ required }, { not: record({ op: { const: op } }) }] })),
  };
}

let ajv: Promise<Ajv> | undefined;

/** Ajv keeps what it has compiled. */
export async function validatorOf(schema: object): Promise<ValidateFunction> {
  ajv ??= import('ajv').then((module) => new module.default.Ajv({ strict: false, meta: false, validateSchema: false }));
  return (await ajv).compile(schema);
}
