import { Analyser, Checker, type Context, EventLog, Keys, Transformer, Type, UsageError, View } from 'sluice-pm/sdk';
import { CaseDetails, caseDetails, caseDisplay } from './case-details.js';
import { classifierKeys, classifyBy } from './classify.js';
import { logsEqual } from './log-equal.js';
import { type LifecycleWords, pairLifecycle } from './pair-lifecycle.js';

@Transformer({
  id: 'classify',
  title: 'Choose what counts as an activity',
  summary: "Chooses the attributes that make an event's activity.",
  keywords: ['classifier', 'attribute', 'rename'],
  examples: [
    'read example.xes | classify keys=concept:name,org:group | variants',
    'read example.xes | classify name=Activity',
  ],
  inputs: { log: EventLog },
  outputs: { log: EventLog },
  params: {
    keys: Type.Optional(
      Type.Array(Type.String(), { minItems: 1, description: 'Event attributes; their values are joined by +.' }),
    ),
    name: Type.Optional(Type.String({ description: 'A classifier that the log declares.' })),
  },
})
export class Classify {
  run({ log, keys, name }: { log: EventLog; keys?: string[]; name?: string }) {
    if ((keys === undefined) === (name === undefined)) throw new UsageError('Give either keys= or name=.');
    return { log: classifyBy(log, keys ?? classifierKeys(log, name ?? '')) };
  }
}

@Transformer({
  id: 'pair-lifecycle',
  title: 'Join start and complete events',
  summary: 'Makes one event, with a start time, of a start event and its complete event.',
  keywords: ['start', 'complete', 'interval'],
  description:
    'A complete event takes the oldest open start of its activity and concept:instance, preferring one by its own ' +
    'resource. The start time is stored as start_timestamp. An event without a partner stays.',
  examples: ['read example.xes | pair-lifecycle'],
  inputs: { log: EventLog },
  outputs: { log: EventLog },
  params: {
    start: Type.Optional(
      Type.Array(Type.String(), {
        description: 'The transitions that start work. By default start, started, begin, running and the like.',
      }),
    ),
    complete: Type.Optional(
      Type.Array(Type.String(), {
        description: 'The transitions that end it. By default complete, end, finished, done and the like.',
      }),
    ),
  },
})
export class PairLifecycle {
  run({ log, ...words }: { log: EventLog } & LifecycleWords, context: Context) {
    const paired = pairLifecycle(log, context, words);
    if (paired.pairs === 0) {
      const { names } = log.eventAttributes.categories(Keys.lifecycle);
      const cure =
        names.length > 1
          ? ` Its transitions are ${names.slice(0, 10).join(', ')}; say which to pair with start= and complete=.`
          : '';
      context.note(`No start event has a complete event after it, so the log is unchanged.${cure}`);
    }
    return { log: paired.log };
  }
}

@Analyser({
  id: 'show-case',
  title: 'Look at one case',
  summary: 'Shows one case with its events and all their attributes.',
  keywords: ['trace', 'attribute', 'timeline', 'single case', 'history', 'drill down'],
  examples: ['read example.xes | show-case id=order-1001'],
  inputs: { log: EventLog },
  outputs: { case: CaseDetails },
  params: { id: Type.String({ description: 'The id of the case; for a case without a name, its position from 1.' }) },
})
export class ShowCase {
  run({ log, id }: { log: EventLog; id: string }) {
    return { case: caseDetails(log, id) };
  }
}

@View({ id: 'case-view', summary: 'Shows a case as a table of its events.', inputs: { details: CaseDetails } })
export class CaseView {
  run({ details }: { details: CaseDetails }) {
    return { view: caseDisplay(details) };
  }
}

@Checker({
  id: 'log-equal',
  title: 'Check that two logs are identical',
  summary: 'Checks that two logs have the same cases, events and attributes, in the same order.',
  description: 'Types count. The zone that a time is written in does not, nor do extensions, globals and classifiers.',
  examples: ['read example.xes | log-equal other=example.xes'],
  inputs: { log: EventLog, other: EventLog },
})
export class LogEqual {
  run({ log, other }: { log: EventLog; other: EventLog }, context: Context) {
    return { verdict: logsEqual(log, other, context) };
  }
}
