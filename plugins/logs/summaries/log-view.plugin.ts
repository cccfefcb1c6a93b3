import { listedVariants } from 'sluice-pm/experimental';
import { type Block, type Context, Display, EventLog, View } from 'sluice-pm/sdk';
import { discoverDfg } from './dfg.js';
import { activityChart, caseSpans, dottedChart, durationChart, openCasesChart } from './log-charts.js';
import { mapBlock } from './map-tabs.js';
import { PAGE } from './pack-cells.js';
import { summarise, summaryBlocks } from './summary.js';
import { variantTable } from './variants.js';

const MAX_MAPPED_ACTIVITIES = 50;

@View({ id: 'log-figures', summary: "Shows a log's size.", inputs: { log: EventLog }, only: 'terminal' })
export class LogFigures {
  run({ log }: { log: EventLog }) {
    return { view: new Display('Event log', summaryBlocks(summarise(log))) };
  }
}

@View({
  id: 'log-overview',
  summary: "Shows a log's figures, charts, process map and variants.",
  inputs: { log: EventLog },
  only: 'report',
})
export class LogOverview {
  run({ log }: { log: EventLog }, context: Context) {
    // First, so that the summary need not count the variants in a pass of its own.
    const { count, caption } = listedVariants(log);
    const blocks = summaryBlocks(summarise(log), ({ label }) => !label.startsWith('Mean'));
    if (log.eventCount > 0) {
      blocks.push(activityChart(log), ...timeCharts(log));
      const { length } = log.activities;
      const source =
        length > PAGE.activities ? { activities: length, main: discoverDfg(log, PAGE.activities, context) } : undefined;
      blocks.push(mapBlock(discoverDfg(log, MAX_MAPPED_ACTIVITIES, context), 'variants', source));
    }
    const variants = log.variants().slice(0, count);
    const table = variantTable(variants, log.caseCount);
    const tags = variants.map(({ activities }) => [...new Set(activities)]);
    blocks.push({ kind: 'table', title: 'Variants', id: 'variants', caption, table, tags });
    return { view: new Display('Event log', blocks) };
  }
}

/** The spans of a million cases take 35 MB, which are free again once this returns. */
function timeCharts(log: EventLog): Block[] {
  const spans = caseSpans(log);
  return spans.length > 0 ? [...durationChart(log, spans), openCasesChart(log, spans), dottedChart(log, spans)] : [];
}
