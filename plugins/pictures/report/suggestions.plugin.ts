import { Analyser, Results, type Suggesting, Table, Type } from 'sluice-pm/sdk';

// A step, so that a server's own thread never goes through a log.
@Analyser({
  id: 'suggestions',
  summary: 'Lists the values that the first object to have any offers for parameters, for the forms of the workbench.',
  helper: true,
  examples: ['read example.xes | suggestions activity,attribute'],
  inputs: { results: Results },
  outputs: { suggestions: Table },
  params: {
    kinds: Type.Array(Type.String(), { description: 'Such as activity or attribute.' }),
    args: Type.Record(Type.String(), Type.Unknown(), { default: {}, description: 'The arguments of the form so far.' }),
  },
})
export class Suggestions {
  run({ results, kinds, args }: { results: Results; kinds: string[]; args: Record<string, unknown> }) {
    const valuesOf = (kind: string): readonly string[] => {
      for (const { value } of results.items) {
        const found = (value as Partial<Suggesting>).suggestions?.(kind, args) ?? [];
        if (found.length > 0) return found;
      }
      return [];
    };
    return { suggestions: new Table(kinds.map((kind) => ({ kind, values: valuesOf(kind) }))) };
  }
}
