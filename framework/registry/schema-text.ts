import type { Schema } from './declaration.js';

/** The values of a parameter that takes only a few. */
export function allowedValues(schema: Schema): readonly unknown[] | undefined {
  if (schema.enum) return schema.enum;
  if ('const' in schema) return [schema.const];
  if (schema.type === 'boolean') return [true, false];
  const options = schema.anyOf?.map(allowedValues);
  return options?.every(Boolean) ? options.flat() : undefined;
}

/** What a parameter takes, in words: `a number from 0 to 1`. */
export function expectation(schema: Schema): string {
  const values = allowedValues(schema);
  if (values) return listOf(values.map(String), 'or');
  if (schema.anyOf) return schema.anyOf.map(expectation).join(', or ');
  if (schema.unit === 'seconds') return `seconds${range(schema)}, or a duration such as 90min, 4h or 30d`;
  if (schema.type === 'number') return `a number${range(schema)}`;
  if (schema.type === 'integer') return `a whole number${range(schema)}`;
  if (schema.type === 'string') return 'text';
  if (schema.type === 'object') return 'a JSON object';
  if (schema.type !== 'array') return 'a JSON value';
  const item = Array.isArray(schema.items) ? undefined : (schema.items as Schema | undefined);
  return item && expectation(item) !== 'text' ? `a list (each ${expectation(item)})` : 'a list';
}

function range({ minimum, maximum, exclusiveMinimum, exclusiveMaximum }: Schema): string {
  if (minimum !== undefined && maximum !== undefined) return ` from ${minimum} to ${maximum}`;
  const bounds = Object.entries({
    'of at least': minimum,
    above: exclusiveMinimum,
    'up to': maximum,
    below: exclusiveMaximum,
  }).filter(([, bound]) => bound !== undefined);
  return bounds.map(([words, bound]) => ` ${words} ${bound}`).join(' and');
}

/** `a, b or c` */
export function listOf(words: readonly string[], conjunction: 'and' | 'or'): string {
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} ${conjunction} ${words.at(-1)}`;
}
