import { durationFormat } from 'sluice-pm/experimental';
import { type Block, formatValue, Graph, type GraphEdge, type GraphNode, Table } from 'sluice-pm/sdk';
import type { Dfg } from './dfg.js';
import type { MapCells } from './fit-map.js';
import { activityActions, pathActionsIn } from './map-actions.js';
import { activityDetails, borderDetails, pathDetails } from './map-details.js';
import { waitingOn } from './most-waiting.js';

const FIGURES = {
  mean: ['mean', 'waitSeconds', 'serviceSeconds'],
  median: ['median', 'medianWaitSeconds', 'medianServiceSeconds'],
  p90: ['90th percentile of the', 'p90WaitSeconds', 'p90ServiceSeconds'],
  p95: ['95th percentile of the', 'p95WaitSeconds', 'p95ServiceSeconds'],
  total: ['total', 'totalWaitSeconds', 'totalServiceSeconds'],
} as const;

const hasWork = ({ details }: Dfg): boolean =>
  details?.work.some(({ totalServiceSeconds }) => totalServiceSeconds) ?? false;

/** The working times, where the log has any. */
export function workBlocks(dfg: Dfg): Block[] {
  if (!dfg.details || !hasWork(dfg)) return [];
  const { work, workingHours } = dfg.details;
  const format = durationFormat(workingHours);
  const table = new Table(work, [
    { key: 'activity', label: 'Activity' },
    { key: 'count', label: 'Events' },
    { key: 'cases', label: 'Cases' },
    { key: 'serviceSeconds', label: 'Mean work', format },
    { key: 'medianServiceSeconds', label: 'Median work', format },
    { key: 'p90ServiceSeconds', label: '90% within', format },
    { key: 'totalServiceSeconds', label: 'Total work', format },
  ]);
  const rowActions = work.map(({ activity, cases }) => activityActions(activity, cases, dfg.details?.cases));
  return [{ kind: 'table', title: 'Working time', caption: "From an event's start to its end.", table, rowActions }];
}

export function openRemark({ details }: Dfg): string | undefined {
  return details?.open
    ? `Open cases, whose paths so far count but lead to no end: ${formatValue(details.open)}.`
    : undefined;
}

export function timeCaption(dfg: Dfg): string {
  const { aggregate = 'mean', workingHours } = dfg.details ?? {};
  const parts = hasWork(dfg) ? 'wait on each path and working time in each box' : 'time from one event to the next';
  return `the ${FIGURES[aggregate][0]} ${parts}${workingHours ? `, in ${workingHours}` : ''}`;
}

interface Drawn {
  readonly measure?: Dfg['measure'];
  readonly cells?: MapCells;
  /** The map before its rare paths were dropped. */
  readonly whole?: Dfg;
}

/** Draws a directly-follows graph. Darker activities are more frequent; thicker edges more frequent, or hold more waiting. */
export function mapGraph(dfg: Dfg, { measure = dfg.measure, cells, whole = dfg }: Drawn = {}): Graph {
  const ids = new Map([...dfg.activities.keys()].map((activity, index) => [activity, `a${index}`]));
  const format = durationFormat(dfg.details?.workingHours);
  const id = (activity: string): string => ids.get(activity) as string;
  const greatest = (values: Iterable<number>): number => [...values].reduce((a, b) => Math.max(a, b), Number.MIN_VALUE);
  const mostEvents = greatest(dfg.activities.values());
  const [, wait, service] = FIGURES[dfg.details?.aggregate ?? 'mean'];
  const waits = dfg.edges.map((edge) => edge[wait] ?? edge.meanSeconds);
  const shownWork = measure === 'time' && hasWork(dfg) ? dfg.details?.work : [];
  const work = new Map(shownWork?.map((row) => [row.activity, `work ${formatValue(row[service], format)}`]));
  const values = dfg.edges.map((edge) => (measure === 'time' ? waitingOn(edge) : edge.count));
  const mostValue = greatest(values);
  const casesWith = new Map(dfg.details?.work.map(({ activity, cases }) => [activity, cases]));
  const pathActions = pathActionsIn(dfg);
  const nodes = [...dfg.activities].map(
    ([label, count]): GraphNode => ({
      id: id(label),
      label,
      details: [work.get(label) ?? formatValue(count)],
      weight: count / mostEvents,
      tag: label,
      tooltip: activityDetails(whole, label),
      at: cells?.activities.get(label),
      actions: activityActions(label, casesWith.get(label), dfg.details?.cases),
    }),
  );
  const edges = dfg.edges.map(({ from, to, count }, index): GraphEdge => {
    const [times, mean] = [formatValue(count), formatValue(waits[index], format)];
    return {
      from: id(from),
      to: id(to),
      label: measure === 'time' ? mean : times,
      weight: values[index] / mostValue,
      tooltip: pathDetails(dfg, dfg.edges[index]),
      actions: pathActions(dfg.edges[index]),
    };
  });
  const border = (side: 'starts' | 'ends', activity: string, count: number): GraphEdge => ({
    ...(side === 'starts' ? { from: 'start', to: id(activity) } : { from: id(activity), to: 'end' }),
    tooltip: borderDetails(side, activity, count),
    dashed: true,
    label: measure === 'time' ? '' : formatValue(count),
  });
  return new Graph(
    [
      { id: 'start', label: '▶', shape: 'circle', tooltip: 'Start', at: cells?.start },
      ...nodes,
      { id: 'end', label: '■', shape: 'ring', tooltip: 'End', at: cells?.end },
    ],
    [
      ...[...dfg.starts].map(([activity, count]) => border('starts', activity, count)),
      ...edges,
      ...[...dfg.ends].map(([activity, count]) => border('ends', activity, count)),
    ],
    { layout: 'down' },
  );
}
