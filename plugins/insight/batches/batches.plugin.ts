import {
  Analyser,
  type AttributeKeys,
  type Context,
  EventFacts,
  EventLog,
  Keys,
  keyParams,
  Transformer,
  Type,
  View,
} from 'sluice-pm/sdk';
import { Batches } from './batches.js';
import { batchDisplay } from './display.js';
import { annotateBatches, type BatchOptions, findBatches } from './find-batches.js';

const params = {
  mergeDistance: Type.Number({
    unit: 'seconds',
    minimum: 0,
    default: 900,
    description: "An event joins a batch if it starts at most this many seconds after the batch's latest end.",
  }),
  minSize: Type.Integer({ minimum: 1, default: 2, description: 'The fewest events that make a batch.' }),
  ...keyParams,
};

type Args = { log: EventLog } & BatchOptions & AttributeKeys;

@Analyser({
  id: 'batches',
  title: 'Find work done in batches',
  summary: 'Finds the events of one activity that one resource did together.',
  keywords: ['batching', 'bundle', 'bulk', 'all at once'],
  description:
    'The kind is the first that applies: same start and end, same start, same end, each starting as the one before ends, or concurrent.',
  references: [
    {
      authors: ['Martin, Niels', 'Swennen, Marijke', 'Depaire, Benoît', 'Jans, Mieke', 'Caris, An', 'Vanhoof, Koen'],
      title: 'Batch Processing: Definition and Event Log Identification',
      year: 2015,
      conference: 'Data-driven Process Discovery and Analysis (SIMPDA 2015)',
    },
  ],
  examples: ['read example.xes | batches mergeDistance=1800'],
  inputs: { log: EventLog },
  outputs: { batches: Batches },
  params,
})
export class FindBatches {
  run({ log, ...given }: Args, context: Context) {
    if (log.eventCount > 0 && !log.eventAttributes.has(given.startKey ?? Keys.start))
      context.note('The log has no start times, so batches go by when events end, and their kinds say little.');
    return { batches: findBatches(new EventFacts(log, given, context.warn), given, context) };
  }
}

@Transformer({
  id: 'annotate-batches',
  title: 'Mark the events done in batches',
  summary: 'Gives the events of each batch the attributes batch, batch_kind and batch_size.',
  examples: ['read example.xes | annotate-batches | filter-events attribute=batch'],
  inputs: { log: EventLog },
  outputs: { log: EventLog },
  params,
})
export class AnnotateBatches {
  run({ log, ...given }: Args, context: Context) {
    return { log: annotateBatches(log, findBatches(new EventFacts(log, given, context.warn), given, context)) };
  }
}

@View({ id: 'batches-view', summary: 'Shows batches on a timeline and in tables.', inputs: { batches: Batches } })
export class BatchesView {
  run({ batches }: { batches: Batches }) {
    return { view: batchDisplay(batches) };
  }
}
