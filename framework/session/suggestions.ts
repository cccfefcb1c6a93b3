import type { Suggesting } from '../../sdk/plugin/params.js';
import type { Table } from '../../sdk/plugin/table.js';
import type { Schema } from '../registry/declaration.js';
import { allowedValues } from '../registry/schema-text.js';
import type { Args } from '../runtime/call.js';
import { callSyntax } from '../workflow/chain.js';
import { scopeOf } from '../workflow/plan.js';
import type { LiveEngine, Watcher } from './live-engine.js';

/** What to ask an object for; nothing unless the parameter takes free text. */
function kindOf(name: string, schema: Schema): string | undefined {
  const item = schema.type === 'array' ? ([schema.items ?? {}].flat()[0] as Schema) : schema;
  if (item.type !== 'string' || allowedValues(item)) return undefined;
  return typeof schema.suggest === 'string' ? schema.suggest : name;
}

const canSuggest = (object: object): object is Suggesting => 'suggestions' in object;

/** The values that the first of a step's inputs to have any offers for one of its parameters. */
export function suggestionsFor(name: string, schema: Schema, inputs: readonly object[], args: Args): readonly string[] {
  const kind = kindOf(name, schema);
  for (const input of kind === undefined ? [] : inputs.filter(canSuggest)) {
    const found = input.suggestions(kind as string, args);
    if (found.length > 0) return found;
  }
  return [];
}

/** The same for all of a step's parameters, on a worker, since it may take a pass over a large log. */
export async function suggestionsOf(
  live: LiveEngine,
  params: Readonly<Record<string, Schema>>,
  inputs: readonly object[],
  args: Args,
  watcher: Watcher,
): Promise<Record<string, readonly string[]>> {
  const kinds = [...new Set(Object.entries(params).flatMap(([name, schema]) => kindOf(name, schema) ?? []))];
  const scope = scopeOf(Object.fromEntries(inputs.filter(canSuggest).entries()));
  const steps = { text: 'suggestions', steps: [callSyntax('sluice/suggestions', { kinds, args })], scope };
  const outputs =
    kinds.length > 0 && scope.slots.length > 0 ? await live.outputsOf(steps, { ...watcher, listen: () => ({}) }) : {};
  const { rows = [] } = (outputs.suggestions ?? {}) as Partial<Table<{ kind?: string; values: string[] }>>;
  const found = new Map(rows.map(({ kind, values }) => [kind, values]));
  return Object.fromEntries(
    Object.entries(params).map(([name, schema]) => [name, found.get(kindOf(name, schema)) ?? []]),
  );
}
