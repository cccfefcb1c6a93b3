import { Analyser, EventLog, oneOf, Table, Type } from 'sluice-pm/sdk';
import { DISTRIBUTIONS, type Subject } from './distribution.js';

@Analyser({
  id: 'log-distribution',
  summary: "Counts the cases or events behind each choice of a filter's form.",
  helper: true,
  examples: [
    'read example.xes | log-distribution duration',
    'read example.xes | log-distribution values attribute=channel',
  ],
  inputs: { log: EventLog },
  outputs: { distribution: Table },
  params: {
    of: oneOf(Object.keys(DISTRIBUTIONS) as Subject['of'][], {
      description: 'What is picked. values and numbers are those of attribute.',
    }),
    count: oneOf(['cases', 'events'], {
      default: 'cases',
      description: 'What is counted, for values, numbers and period.',
    }),
    attribute: Type.Optional(Type.String({ description: 'For events, by default the activity.' })),
    period: Type.Optional(
      Type.String({ description: 'With ended, cases count where they end, and else where they start.' }),
    ),
    timezone: Type.Optional(Type.String({ description: 'The zone of the calendar. By default UTC.' })),
  },
})
export class LogDistribution {
  run({ log, of, ...subject }: { log: EventLog } & Subject) {
    return { distribution: DISTRIBUTIONS[of](log, subject) };
  }
}
