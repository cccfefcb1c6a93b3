import { type Context, didYouMean, EventLog, Transformer, Type, UsageError } from 'sluice-pm/sdk';
import { collapseRepeats, renameActivities } from './rename-activities.js';

@Transformer({
  id: 'rename-activities',
  title: 'Rename or merge activities',
  summary: 'Renames or merges activities, and can make one event of neighbours with the same name.',
  keywords: ['map', 'group', 'abstract', 'simplify', 'self-loop'],
  examples: [`read example.xes | rename-activities names='{"Pick goods": "Ship goods"}' collapse=true | dfg`],
  inputs: { log: EventLog },
  outputs: { log: EventLog },
  params: {
    names: Type.Record(Type.String(), Type.String({ minLength: 1 }), {
      default: {},
      description: 'A JSON object of old names and their new ones.',
    }),
    collapse: Type.Boolean({
      default: false,
      description:
        "Neighbours of one name become one event, from the first's start to the last's end, with the last's attributes.",
    }),
  },
})
export class RenameActivities {
  run({ log, names, collapse }: { log: EventLog; names: Record<string, string>; collapse: boolean }, context: Context) {
    const renames = new Map(Object.entries(names));
    if (renames.size === 0 && !collapse) throw new UsageError(`It needs names='{"Old": "New"}' or collapse=true.`);
    for (const name of renames.keys())
      if (!log.activities.includes(name))
        context.warn(`The log has no activity "${name}".${didYouMean(name, log.activities)}`);
    const renamed = renameActivities(log, renames);
    return { log: collapse ? collapseRepeats(renamed, context) : renamed };
  }
}
