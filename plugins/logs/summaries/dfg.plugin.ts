import { openCasesRemark } from 'sluice-pm/experimental';
import {
  Analyser,
  type Block,
  type Context,
  Converter,
  Display,
  EventLog,
  Graph,
  oneOf,
  Type,
  View,
} from 'sluice-pm/sdk';
import { Dfg, type DfgDetails, discoverDfg } from './dfg.js';
import { pathActionsIn } from './map-actions.js';
import { mapBlock } from './map-tabs.js';
import { mapGraph, openRemark, workBlocks } from './process-map.js';
import { simplifyDfg } from './simplify-dfg.js';
import { remarkBlocks } from './summary.js';

@Analyser({
  id: 'dfg',
  title: 'Draw the process map',
  summary: 'Builds the process map: which activity directly follows which, how often and after what wait.',
  keywords: [
    'process map',
    'directly-follows',
    'bottleneck',
    'frequency',
    'waiting',
    'service time',
    'Disco',
    'where do cases wait',
    'waiting time',
  ],
  description:
    'A simplified map keeps whatever paths are needed to lead from a start, through each activity, to an end.',
  examples: ['read example.xes | dfg', 'read example.xes | dfg paths=30 show=time | write map.svg'],
  inputs: { log: EventLog },
  outputs: { dfg: Dfg },
  params: {
    paths: Type.Number({
      minimum: 0,
      maximum: 100,
      default: 100,
      description: 'The percentage of paths to keep, most frequent first.',
    }),
    activities: Type.Number({
      minimum: 0,
      maximum: 100,
      default: 100,
      description: 'The percentage of activities to keep, most frequent first.',
    }),
    show: oneOf(['frequency', 'time'], { default: 'frequency', description: 'What a drawing puts on the paths.' }),
    aggregate: oneOf(['mean', 'median', 'p90', 'p95', 'total'], {
      default: 'mean',
      description: 'Which figure of the times a drawing shows. The result has them all.',
    }),
  },
})
export class DirectlyFollows {
  run(
    {
      log,
      paths,
      activities,
      show,
      aggregate,
    }: { log: EventLog; paths: number; activities: number; show: Dfg['measure'] } & Required<
      Pick<DfgDetails, 'aggregate'>
    >,
    context: Context,
  ) {
    const whole = discoverDfg(log, Math.ceil((log.activities.length * activities) / 100), context);
    const kept = simplifyDfg(whole, Math.ceil((whole.edges.length * paths) / 100));
    const details = { work: [], ...kept.details, aggregate };
    const remark = openCasesRemark(log);
    const dfg = new Dfg(kept.activities, kept.edges, kept.starts, kept.ends, show, details);
    return { dfg: Object.assign(dfg, remark && { remark }) };
  }
}

@Converter({ id: 'dfg-to-graph', summary: 'Draws a process map.', inputs: { dfg: Dfg }, outputs: { graph: Graph } })
export class DfgToGraph {
  run({ dfg }: { dfg: Dfg }) {
    return { graph: mapGraph(dfg) };
  }
}

@View({ id: 'dfg-view', summary: 'Shows a process map and its paths.', inputs: { dfg: Dfg } })
export class DfgView {
  run({ dfg }: { dfg: Dfg }) {
    const tags = dfg.edges.map(({ from, to }) => [from, to]);
    const paths: Block = {
      kind: 'table',
      title: 'Paths',
      id: 'paths',
      table: dfg.toTable(),
      tags,
      rowActions: dfg.edges.map(pathActionsIn(dfg)),
    };
    return {
      view: new Display('Directly-follows graph', [
        ...remarkBlocks(dfg.remark ?? openRemark(dfg)),
        mapBlock(dfg, 'paths'),
        paths,
        ...workBlocks(dfg),
      ]),
    };
  }
}
