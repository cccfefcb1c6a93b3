import { Analyser, Display, EventLog, type Figure, View } from 'sluice-pm/sdk';
import { LogSummary, summarise } from './summary.js';

@Analyser({
  id: 'log-summary',
  summary: "Counts a log's cases, events, activities and variants.",
  examples: ['read example.xes | log-summary'],
  inputs: { log: EventLog },
  outputs: { summary: LogSummary },
})
export class SummariseLog {
  run({ log }: { log: EventLog }) {
    return { summary: summarise(log) };
  }
}

@View({ id: 'log-summary-view', summary: "Shows a log's summary as figures.", inputs: { summary: LogSummary } })
export class LogSummaryView {
  run({ summary }: { summary: LogSummary }) {
    return { view: new Display('Log summary', [{ kind: 'figures', figures: summaryFigures(summary) }]) };
  }
}

export function summaryFigures({ cases, events, activities, variants, start, end }: LogSummary): Figure[] {
  return [
    { label: 'Cases', value: cases },
    { label: 'Events', value: events },
    { label: 'Activities', value: activities },
    { label: 'Variants', value: variants },
    { label: 'First event (UTC)', value: start },
    { label: 'Last event (UTC)', value: end },
  ];
}
