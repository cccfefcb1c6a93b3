import { type Block, formatValue, Graph, type GraphEdge, type GraphNode } from 'sluice-pm/sdk';
import type { Dfg } from './dfg.js';
import { simplifyDfg } from './simplify-dfg.js';

/** More edges than this are slow to lay out, and nobody can follow them. */
const MAX_DRAWN_EDGES = 150;

/** Draws a directly-follows graph. Darker activities are more frequent; thicker edges more frequent, or slower. */
export function mapGraph(dfg: Dfg, measure: Dfg['measure'] = dfg.measure): Graph {
  const ids = new Map([...dfg.activities.keys()].map((activity, index) => [activity, `a${index}`]));
  const id = (activity: string): string => ids.get(activity) as string;
  const greatest = (values: Iterable<number>): number => [...values].reduce((a, b) => Math.max(a, b), Number.MIN_VALUE);
  const mostEvents = greatest(dfg.activities.values());
  const values = dfg.edges.map((edge) => (measure === 'time' ? Math.max(0, edge.meanSeconds ?? 0) : edge.count));
  const mostValue = greatest(values);
  const nodes = [...dfg.activities].map(
    ([label, count]): GraphNode => ({
      id: id(label),
      label,
      details: [formatValue(count)],
      weight: count / mostEvents,
      tag: label,
    }),
  );
  const edges = dfg.edges.map(({ from, to, count, meanSeconds }, index): GraphEdge => {
    const [times, mean] = [formatValue(count), formatValue(meanSeconds, 'duration')];
    const tooltip = `${from} → ${to}: ${times} times, ${mean} on average`;
    return {
      from: id(from),
      to: id(to),
      label: measure === 'time' ? mean : times,
      weight: values[index] / mostValue,
      tooltip,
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
    caption: `${shown.edges.length} of ${formatValue(dfg.edges.length)} paths, with ${measure === 'time' ? 'the mean time from one event to the next' : 'how often each is taken'}.${remark}`,
  });
  const tabs = levels.map(({ label, shown }) => ({ label, blocks: [drawing(shown, 'frequency')] }));
  if (dfg.edges.some(({ meanSeconds }) => meanSeconds !== null)) {
    const timed = { label: 'Time', blocks: [drawing(levels[0].shown, 'time')] };
    tabs.splice(dfg.measure === 'time' ? 0 : tabs.length, 0, timed);
  }
  return { kind: 'tabs', title: 'Process map', tabs };
}
