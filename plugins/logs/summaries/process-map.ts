import { durationFormat } from 'sluice-pm/experimental';
import { counted } from 'sluice-pm/plugins/wording';
import { type Block, formatValue, Graph, type GraphEdge, type GraphNode, Table } from 'sluice-pm/sdk';
import type { Dfg } from './dfg.js';
import { activityActions, pathActionsIn } from './map-actions.js';
import { simplifyDfg } from './simplify-dfg.js';

/** More edges than this are slow to lay out, and nobody can follow them. */
const MAX_DRAWN_EDGES = 150;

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

/** A case can take a path many times, and a filter keeps cases, so a part of a map gives both numbers. */
export function howOften(count: number, cases: number | undefined): string {
  return `${counted(count, 'time')}${cases === undefined ? '' : `, in ${counted(cases, 'case')}`}`;
}

function timeCaption(dfg: Dfg): string {
  const { aggregate = 'mean', workingHours } = dfg.details ?? {};
  const parts = hasWork(dfg) ? 'wait on each path and working time in each box' : 'time from one event to the next';
  return `the ${FIGURES[aggregate][0]} ${parts}${workingHours ? `, in ${workingHours}` : ''}`;
}

/** Draws a directly-follows graph. Darker activities are more frequent; thicker edges more frequent, or slower. */
export function mapGraph(dfg: Dfg, measure: Dfg['measure'] = dfg.measure): Graph {
  const ids = new Map([...dfg.activities.keys()].map((activity, index) => [activity, `a${index}`]));
  const format = durationFormat(dfg.details?.workingHours);
  const id = (activity: string): string => ids.get(activity) as string;
  const greatest = (values: Iterable<number>): number => [...values].reduce((a, b) => Math.max(a, b), Number.MIN_VALUE);
  const mostEvents = greatest(dfg.activities.values());
  const [word, wait, service] = FIGURES[dfg.details?.aggregate ?? 'mean'];
  const waits = dfg.edges.map((edge) => edge[wait] ?? edge.meanSeconds);
  const shownWork = measure === 'time' && hasWork(dfg) ? dfg.details?.work : [];
  const work = new Map(shownWork?.map((row) => [row.activity, `work ${formatValue(row[service], format)}`]));
  const values = dfg.edges.map(({ count }, index) => (measure === 'time' ? Math.max(0, waits[index] ?? 0) : count));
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
      tooltip: `${label}: ${howOften(count, casesWith.get(label))}`,
      actions: activityActions(label, casesWith.get(label), dfg.details?.cases),
    }),
  );
  const edges = dfg.edges.map(({ from, to, count, cases }, index): GraphEdge => {
    const [times, mean] = [formatValue(count), formatValue(waits[index], format)];
    const tooltip = `${from} → ${to}: ${howOften(count, cases)}, ${word} wait ${mean}`;
    return {
      from: id(from),
      to: id(to),
      label: measure === 'time' ? mean : times,
      weight: values[index] / mostValue,
      tooltip,
      actions: pathActions(dfg.edges[index]),
    };
  });
  const border = (from: string, to: string, count: number): GraphEdge => ({
    from,
    to,
    dashed: true,
    label: measure === 'time' ? '' : formatValue(count),
  });
  return new Graph(
    [
      { id: 'start', label: '▶', shape: 'circle', tooltip: 'Start' },
      ...nodes,
      { id: 'end', label: '■', shape: 'ring', tooltip: 'End' },
    ],
    [
      ...[...dfg.starts].map(([activity, count]) => border('start', id(activity), count)),
      ...edges,
      ...[...dfg.ends].map(([activity, count]) => border(id(activity), 'end', count)),
    ],
    { layout: 'down' },
  );
}

/** The map by frequency and by time, at a few levels of detail. Choosing an activity filters the table `filters`. */
export function mapBlock(dfg: Dfg, filters: string, remark = ''): Block {
  const levels = [
    { label: 'Main paths', most: dfg.activities.size },
    { label: 'More paths', most: Math.min(MAX_DRAWN_EDGES, dfg.activities.size * 3) },
  ]
    .filter(({ most }) => most < dfg.edges.length)
    .map(({ label, most }) => ({ label, shown: simplifyDfg(dfg, most) }))
    .filter(({ shown }) => shown.edges.length < dfg.edges.length);
  if (dfg.edges.length <= MAX_DRAWN_EDGES || levels.length === 0) levels.push({ label: 'All paths', shown: dfg });
  const drawing = (shown: Dfg, measure: Dfg['measure']): Block => ({
    kind: 'graph',
    graph: mapGraph(shown, measure),
    filters,
    caption: `${shown.edges.length} of ${counted(dfg.edges.length, 'path')}, with ${measure === 'time' ? timeCaption(dfg) : 'how often each is taken'}.${remark}`,
  });
  const tabs = levels.map(({ label, shown }) => ({ label, blocks: [drawing(shown, 'frequency')] }));
  if (dfg.edges.some(({ meanSeconds }) => meanSeconds !== null)) {
    const timed = { label: 'Time', blocks: [drawing(levels[0].shown, 'time')] };
    tabs.splice(dfg.measure === 'time' ? 0 : tabs.length, 0, timed);
  }
  return { kind: 'tabs', title: 'Process map', tabs };
}
