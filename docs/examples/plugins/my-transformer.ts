import { EventLog, Transformer, Type } from 'sluice-pm/sdk';

@Transformer({
  id: 'my-transformer',
  summary: 'Keeps the cases that have enough events.',
  examples: ['read example.xes | my-transformer least=9'],
  inputs: { log: EventLog },
  outputs: { log: EventLog },
  params: {
    least: Type.Integer({ minimum: 0, default: 2, description: 'How many events a case must have.' }),
  },
})
export class MyTransformer {
  run({ log, least }: { log: EventLog; least: number }) {
    return { log: log.filterCases(({ length }) => length >= least) };
  }
}
