import { Checker, EventLog, Type, Verdict } from 'sluice-pm/sdk';

@Checker({
  id: 'my-checker',
  summary: 'Checks that no case has too many events.',
  examples: ['read example.xes | my-checker limit=10'],
  inputs: { log: EventLog },
  params: {
    limit: Type.Integer({ minimum: 0, default: 100, description: 'How many events a case may have.' }),
  },
})
export class MyChecker {
  run({ log, limit }: { log: EventLog; limit: number }) {
    for (const { id, length } of log.cases()) {
      if (length > limit) return { verdict: Verdict.violated(`case ${id} has ${length} events`, { case: id }) };
    }
    return { verdict: Verdict.holds() };
  }
}
