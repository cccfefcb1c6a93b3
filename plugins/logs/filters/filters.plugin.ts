import { withHints } from 'sluice-pm/experimental';
import { type Context, EventLog, oneOf, Transformer, Type } from 'sluice-pm/sdk';
import { conditionParams, listOf } from './conditions.js';
import { type CaseFilter, filterCases } from './filter-cases.js';
import { type EventFilter, filterEvents } from './filter-events.js';
import { CASE_HINTS, EVENT_HINTS } from './filter-forms.js';

@Transformer({
  id: 'filter-events',
  title: 'Keep events that meet conditions',
  summary: 'Keeps the events that meet all the conditions given.',
  keywords: ['select', 'attribute', 'timeframe', 'remove activity', 'hide activity'],
  description: 'A case that is left without events is dropped. With attribute alone, the events that have it are kept.',
  examples: [
    'read example.xes | filter-events attribute=org:group values=Sales,Finance',
    "read example.xes | filter-events values='Close order' keep=false",
  ],
  inputs: { log: EventLog },
  outputs: { log: EventLog },
  params: withHints(
    {
      attribute: Type.Optional(Type.String({ description: 'The event attribute to test. By default, the activity.' })),
      ...conditionParams,
    },
    EVENT_HINTS,
  ),
})
export class FilterEvents {
  run({ log, ...filter }: { log: EventLog } & EventFilter, context: Context) {
    return { log: filterEvents(log, filter, context.warn) };
  }
}

@Transformer({
  id: 'filter-cases',
  title: 'Keep cases that meet conditions',
  summary: 'Keeps the cases that meet all the conditions given.',
  keywords: [
    'select',
    'throughput',
    'duration',
    'attribute',
    'endpoint',
    'follower',
    'timeframe',
    'date range',
    'period',
    'longer than',
    'remove cases',
  ],
  description: 'A case without times meets no condition on time. Cases keep their order.',
  examples: [
    "read example.xes | filter-cases follows='Ship goods,Receive payment' from=2024-02-01",
    'read example.xes | filter-cases from=2024-02-01 to=2024-03-01 period=started',
    'read example.xes | filter-cases attribute=amount min=500',
    `read example.xes | filter-cases where="duration > 10d and not has('Send reminder')"`,
  ],
  inputs: { log: EventLog },
  outputs: { log: EventLog },
  params: withHints(
    {
      starts: listOf('Its first activity is one of these.'),
      ends: listOf('It is not open, and its last activity is one of these.'),
      contains: listOf('It has at least one of these activities.'),
      follows: listOf('It has these activities in this order, with anything in between.'),
      directly: listOf('It has these activities one right after the other.'),
      ignoring: listOf('The activities that starts, ends and directly look past, as a map that hides them does.'),
      repeats: listOf('It completes one of these activities more than once.'),
      minSeconds: Type.Optional(
        Type.Number({ unit: 'seconds', minimum: 0, description: 'It lasts at least this long.' }),
      ),
      maxSeconds: Type.Optional(
        Type.Number({ unit: 'seconds', minimum: 0, description: 'It lasts at most this long.' }),
      ),
      indices: Type.Optional(
        Type.Array(Type.Integer({ minimum: 0 }), { description: 'Its position, from 0, is one of these.' }),
      ),
      ids: listOf('Its id is one of these.'),
      attribute: Type.Optional(
        Type.String({
          description: 'The attribute that values, min and max test: of the case, or else of any one of its events.',
        }),
      ),
      ...conditionParams,
      from: Type.Optional(
        Type.String({ description: 'Where the period begins, such as 2024-03-01 or 2024-03-01T09:30.' }),
      ),
      to: Type.Optional(Type.String({ description: 'Where the period ends; this time is outside it.' })),
      period: oneOf(['within', 'started', 'ended', 'active'], {
        default: 'within',
        description:
          'Whether a case must lie wholly within the period, start in it, end in it, or be running at some time in it.',
      }),
    },
    CASE_HINTS,
  ),
})
export class FilterCases {
  run({ log, ...filter }: { log: EventLog } & CaseFilter, context: Context) {
    return { log: filterCases(log, filter, context.warn) };
  }
}
