import type { Reference } from '../../sdk/plugin/reference.js';
import type { Entry, Registry } from './registry.js';

/** A step's id, and those of the steps that it is told to run, in the parameters whose schema has `runs`. */
export function idsRunBy({ id, params: { properties } }: Entry, params: Readonly<Record<string, unknown>>): string[] {
  const chains = Object.keys(params).flatMap((name) => (properties[name]?.runs ? params[name] : []));
  return [id, ...chains.flatMap((chain) => String(chain).split('|')).map((step) => step.trim().split(/\s/, 1)[0])];
}

/** The papers behind some plugins, each once. */
export function referencesOf(registry: Registry, ids: readonly string[]): Reference[] {
  const references = ids.flatMap((id) => registry.all.get(id)?.references ?? []);
  return [...new Map(references.map((reference) => [reference.title.toLowerCase(), reference])).values()];
}
