import { durationFormat } from 'sluice-pm/experimental';
import { Alignments } from 'sluice-pm/plugins/alignments';
import {
  type Block,
  type Chip,
  type Context,
  Converter,
  Display,
  formatValue,
  Graph,
  netGraph,
  Table,
  View,
} from 'sluice-pm/sdk';
import { measurePerformance, PerformanceMap, type Usage, usageRange } from './performance-map.js';
import { hasTimes, untimedRemark } from './uses.js';

const WORDS = {
  mean: 'Mean',
  median: 'Median',
  min: 'Least',
  max: 'Greatest',
  sum: 'Total',
  stdev: 'Deviation of',
  p90: '90th percentile of',
  p95: '95th percentile of',
};

@View({
  id: 'performance-view',
  summary: 'Shows where time is lost, and draws frequency and time on the net.',
  inputs: { map: PerformanceMap },
})
export class PerformanceView {
  run({ map }: { map: PerformanceMap }) {
    return { view: new Display('Performance', [timeTable(map), drawing(map, 'seconds'), drawing(map, 'count')]) };
  }
}

@View({
  id: 'alignment-times-view',
  summary: 'Shows where the aligned cases lose their time.',
  inputs: { alignments: Alignments },
  only: 'report',
  order: 2,
})
export class AlignmentTimesView {
  run({ alignments }: { alignments: Alignments }, context: Context) {
    const title = 'Where time is lost';
    if (!hasTimes(alignments.log))
      return { view: new Display(title, [{ kind: 'text', text: 'The log has no times.', tone: 'muted' }]) };
    const map = measurePerformance(alignments, { monitor: context });
    const table = timeTable(map);
    const caption = [table.caption, untimedRemark(alignments)].filter(Boolean).join(' ');
    return { view: new Display(title, [{ ...table, caption }, drawing(map, 'seconds')]) };
  }
}

@Converter({
  id: 'performance-to-graph',
  summary: 'Draws frequency and time on a net, with a legend.',
  inputs: { map: PerformanceMap },
  outputs: { graph: Graph },
})
export class PerformanceToGraph {
  run({ map }: { map: PerformanceMap }) {
    const { nodes, edges } = performanceGraph(map, 'seconds');
    let id = 'legend';
    while (nodes.some((node) => node.id === id)) id += '_';
    const details = legendOf(map, 'seconds').map(({ text }) => text);
    return { graph: new Graph([...nodes, { id, label: 'Legend', details, tone: 'muted' }], edges) };
  }
}

function timeTable({ transitions, aggregate, workingHours }: PerformanceMap): Block {
  const format = durationFormat(workingHours);
  const parts = [
    { key: 'waitSeconds', label: 'Waiting', format },
    { key: 'serviceSeconds', label: 'Working', format },
  ] as const;
  const whole = transitions.reduce((sum, { totalSeconds }) => sum + totalSeconds, 0);
  const rows = transitions
    .filter(({ label, totalSeconds }) => label !== null || totalSeconds > 0)
    .sort((a, b) => b.totalSeconds - a.totalSeconds)
    .map(({ id, label, count, seconds, totalSeconds, waitSeconds, serviceSeconds }) => ({
      waitSeconds,
      serviceSeconds,
      activity: label ?? `${id} (silent)`,
      count,
      seconds,
      share: whole === 0 ? null : totalSeconds / whole,
    }));
  return {
    kind: 'table',
    title: 'Time by activity',
    caption: `The time runs from when the model enables an activity to the end of its event${workingHours ? `, in ${workingHours}` : ''}.`,
    table: new Table(rows, [
      { key: 'activity', label: 'Activity' },
      { key: 'count', label: 'Events' },
      { key: 'seconds', label: `${WORDS[aggregate]} time`, format },
      ...parts.filter(({ key }) => rows.some((row) => row[key] !== undefined)),
      { key: 'share', label: 'Of all time', format: 'percent' },
    ]),
  };
}

function drawing(map: PerformanceMap, measure: keyof Usage): Block {
  const title = measure === 'count' ? 'Frequency on the model' : `${WORDS[map.aggregate]} time on the model`;
  return { kind: 'graph', title, graph: performanceGraph(map, measure), legend: legendOf(map, measure) };
}

function formatterOf({ workingHours }: PerformanceMap): (value: number | null, measure: keyof Usage) => string {
  return (value, measure) => formatValue(value, measure === 'seconds' ? durationFormat(workingHours) : 'number');
}

function legendOf(map: PerformanceMap, measure: keyof Usage): Chip[] {
  const { transitions, arcs, aggregate } = map;
  const shown = formatterOf(map);
  const [what, onArcs] =
    measure === 'count' ? ['events', 'tokens'] : [`${WORDS[aggregate].toLowerCase()} time`, 'stay of a token'];
  return [
    { symbol: '■', text: `darker box: ${what}, up to ${shown(usageRange(transitions, measure).max, measure)}` },
    { symbol: '━', text: `thicker arc: ${onArcs}, up to ${shown(usageRange(arcs, measure).max, measure)}` },
  ];
}

function performanceGraph(map: PerformanceMap, measure: keyof Usage): Graph {
  const { net, transitions, places, arcs } = map;
  const shown = formatterOf(map);
  const [mostOnBox, mostOnArc] = [transitions, arcs].map((usages) => usageRange(usages, measure).max || 1);
  const inWords = ({ count, seconds }: Usage) =>
    `${formatValue(count)} ×${seconds === null ? '' : `, ${shown(seconds, 'seconds')}`}`;
  const { nodes, edges } = netGraph(net, {
    place: ({ index, name }) => ({ tooltip: `${name}: ${inWords(places[index])}` }),
    transition({ index, id, label }) {
      const usage = transitions[index];
      const { waitSeconds = null, serviceSeconds = null } = usage;
      const apart =
        waitSeconds === null ? [] : [`wait ${shown(waitSeconds, 'seconds')}, work ${shown(serviceSeconds, 'seconds')}`];
      const look = { weight: (usage[measure] ?? 0) / mostOnBox, details: [inWords(usage), ...apart] };
      return { tooltip: `${label ?? id}: ${inWords(usage)}`, ...((label !== null || usage.seconds) && look) };
    },
  });
  const marked = edges.map((edge, index) => {
    const value = arcs[index][measure];
    return {
      ...edge,
      label: value ? shown(value, measure) : '',
      weight: (value ?? 0) / mostOnArc,
      dashed: arcs[index].count === 0,
      tooltip: inWords(arcs[index]),
    };
  });
  return new Graph(nodes, marked);
}
