import type { Ajv, ErrorObject, ValidateFunction } from 'ajv';
import { messageOf, UsageError } from '../../sdk/plugin/errors.js';
import { didYouMean } from '../../sdk/plugin/suggest.js';
import { parseJson } from '../files/json.js';
import type { ParamsSchema, Schema } from './declaration.js';
import { allowedValues, expectation } from './schema-text.js';

/** What an argument holds: text that its parameter's schema will interpret, a ready value, or an object's name. */
export type Given = { readonly text: string } | { readonly value: unknown } | { readonly reference: string };

/** A required parameter has no value. The shell catches this to ask for one. */
export class MissingParameter extends UsageError {
  /** The position of the step that lacks it. */
  stepIndex = -1;

  constructor(
    readonly parameter: string,
    readonly schema: Schema,
  ) {
    super(`The parameter "${parameter}" is required: ${expectation(schema)}. ${schema.description ?? ''}`.trim());
  }
}

/** Interprets and checks the given parameters, and fills in the defaults of the others. */
export async function resolveParams(
  { properties, required }: ParamsSchema,
  given: ReadonlyMap<string, Given>,
): Promise<Record<string, unknown>> {
  const params: Record<string, unknown> = {};
  for (const [name, schema] of Object.entries(properties)) {
    const argument = given.get(name);
    if (argument) params[name] = await resolveParam(name, schema, argument);
    else if (schema.default !== undefined) params[name] = structuredClone(schema.default);
    else if (required.includes(name)) throw new MissingParameter(name, schema);
  }
  return params;
}

export async function resolveParam(name: string, schema: Schema, given: Given): Promise<unknown> {
  const text = 'text' in given ? given.text : 'reference' in given ? `@${given.reference}` : undefined;
  const { value: raw } = given as { value?: unknown };
  const value = raw instanceof Date && schema.type === 'string' ? raw.toJSON() : raw;
  const asDuration = typeof value === 'string' && schema.unit === 'seconds' ? secondsIn(value) : [];
  const readings = text === undefined ? [...asDuration, value] : readingsOf(text, schema);
  if (plainlyFits(readings[0], schema)) return readings[0];
  const validate = await validatorOf(name, schema);
  const fitting = readings.findIndex((reading) => validate(reading));
  if (fitting >= 0) return readings[fitting];
  validate(readings[0]);
  const shown = text === undefined ? show(readings[0]) : JSON.stringify(text);
  const suggestion = didYouMean(text ?? String(readings[0]), (allowedValues(schema) ?? []).map(String));
  const comma = /^-?\d+,\d+$/.test(text ?? '') && schema.type === 'number' ? ' Write decimals with a point.' : '';
  throw new UsageError(
    `${name} must be ${expectation(schema)}, not ${shown}${detail(validate.errors)}.${suggestion}${comma}`,
  );
}

const PLAIN_KEYWORD =
  /^(type|enum|minimum|maximum|default|description|title|unit|label|suggest|runs|group|calendar|picker|phrase|joiner|negates|nameOf)$/;

/** Settles the commonest parameters without ajv, which takes as long to load as the rest of the host takes to run. */
function plainlyFits(value: unknown, schema: Schema): boolean {
  const { type, minimum = -Number.MAX_VALUE, maximum = Number.MAX_VALUE } = schema;
  if (!Object.keys(schema).every((keyword) => PLAIN_KEYWORD.test(keyword))) return false;
  if (schema.enum && !schema.enum.includes(value)) return false;
  if (typeof value === 'string' || typeof value === 'boolean') return type === typeof value;
  return (
    typeof value === 'number' &&
    (type === 'number' || (type === 'integer' && Number.isInteger(value))) &&
    value >= Number(minimum) &&
    value <= Number(maximum)
  );
}

function show(value: unknown): string {
  return typeof value === 'object' || typeof value === 'string' ? JSON.stringify(value).slice(0, 80) : String(value);
}

function detail(errors: ErrorObject[] | null | undefined): string {
  const error = errors?.find(
    ({ instancePath, keyword }) =>
      (instancePath && keyword !== 'enum') || /pattern|Items|Length|required/.test(keyword),
  );
  return error ? ` (${error.instancePath.slice(1) || 'it'} ${error.message})` : '';
}

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

const SECONDS_IN: Readonly<Record<string, number>> = { ms: 0.001, s: 1, min: 60, h: 3600, d: 86_400, w: 604_800 };

/** `90min`, `4h` or `1h30min` as seconds. A day is always 24 hours. */
function secondsIn(text: string): number[] {
  const parts = [...text.matchAll(/\s*(\d+\.?\d*|\.\d+)\s*(ms|s|min|h|d|w)/gy)];
  const isWhole = parts.length > 0 && parts.map(([part]) => part).join('') === text;
  return isWhole ? [parts.reduce((sum, [, count, unit]) => sum + Number(count) * SECONDS_IN[unit], 0)] : [];
}

/** What a text can mean under a schema, most likely first. Text is last, so `007` is a number only where none fits. */
function readingsOf(text: string, schema: Schema): unknown[] {
  const readings = (schema.anyOf ?? [schema]).flatMap((option) =>
    [option.type ?? 'any'].flat().flatMap((type) => readAs(type, text, option)),
  );
  return [...readings, text];
}

function readAs(type: string, text: string, schema: Schema): unknown[] {
  if (type === 'number' || type === 'integer')
    return NUMBER.test(text) ? [Number(text)] : schema.unit === 'seconds' ? secondsIn(text) : [];
  if (type === 'boolean') return /^(true|false)$/i.test(text) ? [text.toLowerCase() === 'true'] : [];
  if (type === 'string') return [];
  const json = parseJson(text);
  if (type !== 'array') return json === undefined ? [] : [json];
  const itemSchema = (index: number): Schema =>
    (Array.isArray(schema.items) ? schema.items[index] : schema.items) ?? {};
  const item = (part: string, index: number): unknown => readingsOf(part, itemSchema(index))[0];
  if (Array.isArray(json))
    return [json, json.map((part, index) => (typeof part === 'object' ? part : item(String(part), index)))];
  return [text === '' ? [] : text.split(',').map(item)];
}

let ajv: Promise<Ajv> | undefined;
const validators = new WeakMap<Schema, ValidateFunction>();

// Loaded late, so that a chain that does not need it does not pay for it.
async function validatorOf(name: string, schema: Schema): Promise<ValidateFunction> {
  ajv ??= import('ajv').then(
    (module) =>
      new module.default.Ajv({
        strict: false,
        strictNumbers: true,
        meta: false,
        validateSchema: false,
        validateFormats: false,
        addUsedSchema: false,
      }),
  );
  const compiler = await ajv;
  try {
    if (!validators.has(schema)) validators.set(schema, compiler.compile(schema));
  } catch (cause) {
    throw new UsageError(`The plugin's schema for "${name}" is wrong: ${messageOf(cause)}`, { cause });
  }
  return validators.get(schema) as ValidateFunction;
}
