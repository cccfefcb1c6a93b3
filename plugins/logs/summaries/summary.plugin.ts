import { Analyser, Display, EventLog, View } from 'sluice-pm/sdk';
import { LogSummary, summarise, summaryBlocks } from './summary.js';

@Analyser({
  id: 'log-summary',
  title: 'Sum up a log',
  summary: "Counts a log's cases, events, activities and variants.",
  keywords: [
    'statistics',
    'throughput',
    'duration',
    'overview',
    'how many cases',
    'how long',
    'lead time',
    'cycle time',
  ],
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
    return { view: new Display('Log summary', summaryBlocks(summary)) };
  }
}
