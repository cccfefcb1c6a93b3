import type { Document } from '../files/document.js';
import { isRecord } from '../files/json.js';
import type { ParamsSchema, Schema } from './declaration.js';

/** The variables of a YAML file: each is a default, or a JSON Schema. */
export type Variables = Readonly<Record<string, Schema | string | number | boolean | readonly unknown[]>>;

export function variablesOf({
  data,
  errorAt,
}: Document<{ readonly variables?: Variables; readonly inputs?: object }>): ParamsSchema {
  const entries = Object.entries(data.variables ?? {}).map(([name, given]): [string, Schema] => {
    if (Object.hasOwn(data.inputs ?? {}, name)) throw errorAt(['variables', name], `"${name}" is an input too.`);
    const schema = (isRecord(given) ? given : { default: given }) as Schema;
    const type = Array.isArray(schema.default) ? 'array' : typeof (schema.default ?? '');
    return [name, schema.type || schema.anyOf ? schema : { ...schema, type }];
  });
  const required = entries.filter(([, schema]) => schema.default === undefined).map(([name]) => name);
  return { type: 'object', properties: Object.fromEntries(entries), required };
}
