import { Analyser, EventLog, Table } from 'sluice-pm/sdk';

@Analyser({
  id: 'my-analyser',
  summary: 'Counts the cases in which each activity occurs.',
  examples: ['read example.xes | my-analyser'],
  inputs: { log: EventLog },
  outputs: { table: Table },
})
export class MyAnalyser {
  run({ log }: { log: EventLog }) {
    const counts = new Map<string, number>();
    for (const { activities, cases } of log.variants()) {
      for (const activity of new Set(activities)) counts.set(activity, (counts.get(activity) ?? 0) + cases);
    }
    return { table: new Table([...counts].map(([activity, cases]) => ({ activity, cases }))) };
  }
}
