import type { Suggesting } from '../../sdk/plugin/params.js';
import type { Schema } from '../registry/declaration.js';
import { allowedValues } from '../registry/schema-text.js';

/** The values that the first of a step's inputs to have any offers for one of its text parameters. */
export function suggestionsFor(
  name: string,
  schema: Schema,
  inputs: readonly object[],
  args: Readonly<Record<string, unknown>>,
): readonly string[] {
  const item = schema.type === 'array' ? ([schema.items ?? {}].flat()[0] as Schema) : schema;
  if (item.type !== 'string' || allowedValues(item)) return [];
  const kind = typeof schema.suggest === 'string' ? schema.suggest : name;
  for (const input of inputs) {
    const found = (input as Partial<Suggesting>).suggestions?.(kind, args) ?? [];
    if (found.length > 0) return found;
  }
  return [];
}

/** The same for all of a step's parameters. */
export function suggestionsOf(
  params: Readonly<Record<string, Schema>>,
  inputs: readonly object[],
  args: Readonly<Record<string, unknown>>,
): Record<string, readonly string[]> {
  return Object.fromEntries(
    Object.entries(params).map(([name, schema]) => [name, suggestionsFor(name, schema, inputs, args)]),
  );
}
