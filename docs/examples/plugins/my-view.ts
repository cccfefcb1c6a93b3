import { Display, EventLog, View } from 'sluice-pm/sdk';

// The terminal and the report show it for every log, beside the log's other views.
@View({
  id: 'my-view',
  summary: 'Shows the length of the longest case.',
  examples: ['read example.xes'],
  order: 10,
  inputs: { log: EventLog },
})
export class MyView {
  run({ log }: { log: EventLog }) {
    const longest = log.variants().reduce((most, { activities }) => Math.max(most, activities.length), 0);
    return {
      view: new Display('Lengths', [{ kind: 'figures', figures: [{ label: 'Longest case', value: longest }] }]),
    };
  }
}
