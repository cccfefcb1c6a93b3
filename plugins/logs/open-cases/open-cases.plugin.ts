import { caseEnds, type OpenMarks, openMarks } from 'sluice-pm/experimental';
import { Analyser, type Context, EventLog, SluiceError, Transformer, Type, View } from 'sluice-pm/sdk';
import { Ageing, listOpenCases } from './ageing.js';
import { ageingDisplay } from './display.js';
import { type MarkOptions, markOpen } from './mark-open.js';

@Transformer({
  id: 'mark-open',
  title: 'Mark the cases still open',
  summary: 'Marks the cases that have not ended, so that later steps do not take them as finished.',
  keywords: ['unfinished', 'incomplete', 'running', 'censored', 'extract', 'closed', 'still open', 'not finished'],
  description:
    'A case is open if it has none of the ends, or if it meets where. With neither, the ends are inferred and named. Each case gets the attribute open.',
  examples: [
    'read example.xes | mark-open | log-summary',
    "read example.xes | mark-open ends='Close order,Reject order' asOf=2024-07-01 | trend",
  ],
  inputs: { log: EventLog },
  outputs: { log: EventLog },
  params: {
    ends: Type.Optional(
      Type.Array(Type.String(), {
        minItems: 1,
        description: 'The activities that close a case, wherever in it they come.',
      }),
    ),
    where: Type.Optional(
      Type.String({ description: "An expression that open cases meet, such as status = 'running'." }),
    ),
    asOf: Type.Optional(
      Type.String({ description: 'When the log was taken, such as 2024-03-01T09:30. By default, its last time.' }),
    ),
    timezone: Type.Optional(Type.String({ description: 'The zone of asOf, if it names none. By default UTC.' })),
  },
})
export class MarkOpen {
  run({ log, ...options }: { log: EventLog } & MarkOptions, context: Context) {
    if (log.caseAttributes.has('open') && !openMarks(log) && options.where !== 'open')
      context.warn('The cases have an attribute "open" of their own, which is replaced. To go by it, add where=open.');
    return { log: markOpen(log, options, context) };
  }
}

@Analyser({
  id: 'ageing',
  title: 'List open cases and their age',
  summary: 'Lists the open cases: where each waits, and for how long.',
  keywords: [
    'aging',
    'backlog',
    'open',
    'stuck',
    'overdue',
    'work in progress',
    'idle',
    'still open',
    'pending',
    'not finished',
  ],
  description: 'It takes a log from mark-open. In any other, it infers the ends as mark-open does.',
  examples: ["read example.xes | filter-events to=2024-03-01 | mark-open ends='Close order,Reject order' | ageing"],
  inputs: { log: EventLog },
  outputs: { ageing: Ageing },
})
export class ListOpenCases {
  run({ log: given }: { log: EventLog }, context: Context) {
    const log = openMarks(given) ? given : markInferred(given, context);
    return { ageing: listOpenCases(log, openMarks(log) as OpenMarks, context) };
  }
}

function markInferred(log: EventLog, context: Context): EventLog {
  if (log.caseCount > 0 && caseEnds(log).ends.length === 0)
    throw new SluiceError(
      'The cases of this log have no usual end.\nPut mark-open before this step, with ends= or where=.',
    );
  const ends = caseEnds(log).ends.map((end) => `"${end}"`);
  if (log.caseCount > 0)
    context.warn(
      `The log is not marked, so a case counts as open if it has none of ${ends.join(', ')}. Put mark-open before this step to say otherwise.`,
    );
  return markOpen(log, {}, { warn: context.warn, note() {} });
}

@View({
  id: 'ageing-view',
  summary: 'Shows where open cases wait, and the oldest of them.',
  inputs: { ageing: Ageing },
})
export class AgeingView {
  run({ ageing }: { ageing: Ageing }) {
    return { view: ageingDisplay(ageing) };
  }
}
