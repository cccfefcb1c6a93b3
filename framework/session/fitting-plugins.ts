import { Results } from '../../sdk/plugin/results.js';
import type { Entry, Registry } from '../registry/registry.js';
import { isSupporting } from '../registry/topics.js';

type Lineages = readonly (readonly string[])[];

/** The steps that a user would type; the host picks the others. */
export function typedSteps(registry: Registry): Entry[] {
  return registry
    .steps()
    .filter((entry) => !isSupporting(entry) && entry.kind !== 'importer' && entry.kind !== 'exporter')
    .sort((a, b) => (a.id < b.id ? -1 : 1));
}

/** The types of the required inputs for which no object is left, when each input takes a different one. */
export function missingInputs(registry: Registry, { inputs, optional = [] }: Entry, objects: Lineages): string[] {
  const free = [...objects];
  return Object.entries(inputs).flatMap(([port, type]) => {
    if (optional.includes(port) || type === Results.typeId) return [];
    const index = free.findIndex((lineage) => registry.route(lineage, type));
    if (index >= 0) free.splice(index, 1);
    return index < 0 ? [type] : [];
  });
}

export function takesAny(registry: Registry, { inputs }: Entry, objects: Lineages): boolean {
  return Object.values(inputs).some((type) => objects.some((lineage) => registry.route(lineage, type)));
}
