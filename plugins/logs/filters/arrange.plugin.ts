import { counted } from 'sluice-pm/experimental';
import { type Context, EventLog, Keys, oneOf, Transformer, Type, UsageError } from 'sluice-pm/sdk';
import { mergeLogs } from './merge.js';
import { inLogOrder, shareOf, shuffledCases } from './sample.js';
import { sortEvents, sortedCases } from './sort.js';

const seed = Type.Integer({ default: 0, description: 'The same seed draws the same cases.' });
const ports = { inputs: { log: EventLog }, outputs: { log: EventLog } };

@Transformer({
  id: 'sample-cases',
  title: 'Take a random sample of cases',
  summary: 'Draws cases at random, without replacement.',
  keywords: ['random', 'subset', 'smaller log'],
  description: 'With keep=false and the same seed, it gives exactly the other cases. Cases keep their order.',
  examples: [
    'read example.xes | sample-cases cases=50 seed=7',
    'read example.xes | sample-cases percent=20 keep=false',
  ],
  ...ports,
  params: {
    cases: Type.Optional(Type.Integer({ minimum: 0, description: 'How many cases to draw.' })),
    percent: Type.Optional(
      Type.Number({ minimum: 0, maximum: 100, description: 'The percentage of the cases to draw.' }),
    ),
    seed,
    keep: Type.Boolean({ default: true, description: 'With false, keep the cases that were not drawn.' }),
  },
})
export class SampleCases {
  run(
    { log, cases, percent, keep }: { log: EventLog; cases?: number; percent?: number; keep: boolean },
    context: Context,
  ) {
    if ((cases === undefined) === (percent === undefined)) throw new UsageError('Give either cases= or percent=.');
    const count = cases ?? shareOf(log, percent ?? 0);
    if (count > log.caseCount) context.warn(`The log has only ${counted(log.caseCount, 'case')}, so all are drawn.`);
    const order = shuffledCases(log, context.random);
    return { log: inLogOrder(log, keep ? order.subarray(0, count) : order.subarray(count)) };
  }
}

@Transformer({
  id: 'split-cases',
  title: 'Split into training and test logs',
  summary: 'Splits a log into one to learn from and one to test on.',
  keywords: ['train', 'test', 'holdout'],
  examples: ['read example.xes | split-cases percent=70 by=time'],
  inputs: { log: EventLog },
  outputs: { train: EventLog, test: EventLog },
  params: {
    percent: Type.Number({
      minimum: 0,
      maximum: 100,
      default: 80,
      description: 'The percentage of the cases in train.',
    }),
    by: oneOf(['random', 'time'], {
      default: 'random',
      description: 'With time, train has the cases that start first.',
    }),
    seed,
  },
})
export class SplitCases {
  run({ log, percent, by }: { log: EventLog; percent: number; by: 'random' | 'time' }, context: Context) {
    const order = by === 'time' ? sortedCases(log, 'start') : shuffledCases(log, context.random);
    const count = shareOf(log, percent);
    return { train: inLogOrder(log, order.subarray(0, count)), test: inLogOrder(log, order.subarray(count)) };
  }
}

@Transformer({
  id: 'merge-logs',
  title: 'Combine two logs',
  summary: 'Puts the cases of two logs into one.',
  keywords: ['concatenate', 'union', 'append'],
  examples: ['read example.xes | merge-logs other=example.xes'],
  inputs: { log: EventLog, other: EventLog },
  outputs: { log: EventLog },
  params: {
    join: Type.Boolean({
      default: false,
      description: 'Make one case of those with the same id, and sort events by time.',
    }),
  },
})
export class MergeLogs {
  run({ log, other, join }: { log: EventLog; other: EventLog; join: boolean }, context: Context) {
    const shared = join ? 0 : [...other.cases()].filter(({ id }) => log.caseById(id)).length;
    if (shared > 0)
      context.warn(
        `${counted(shared, 'id is in both logs and stays', 'ids are in both logs and stay')} separate cases. Add join=true to join them.`,
      );
    return { log: mergeLogs(log, other, join, context) };
  }
}

@Transformer({
  id: 'sort-cases',
  title: 'Put the cases in order',
  summary: 'Sorts the cases of a log, stably.',
  examples: ['read example.xes | sort-cases by=duration descending=true'],
  ...ports,
  params: {
    by: Type.String({
      default: 'start',
      description: 'One of start, end, duration, length and id, or a case attribute.',
    }),
    descending: Type.Boolean({
      default: false,
      description: 'Put the largest first. Cases without a value come last either way.',
    }),
  },
})
export class SortCases {
  run({ log, by, descending }: { log: EventLog; by: string; descending: boolean }) {
    return { log: log.selectCases(sortedCases(log, by, descending)) };
  }
}

@Transformer({
  id: 'sort-events',
  title: "Put each case's events in order",
  summary: 'Sorts the events within each case, stably.',
  description: 'An event without the attribute stays behind the one before it.',
  examples: ['read example.xes | sort-events'],
  ...ports,
  params: { by: Type.String({ default: Keys.time, description: 'The event attribute to sort by.' }) },
})
export class SortEvents {
  run({ log, by }: { log: EventLog; by: string }) {
    return { log: sortEvents(log, by) };
  }
}
