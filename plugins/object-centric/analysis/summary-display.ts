import { counted } from 'sluice-pm/experimental';
import { type Action, Display, formatValue, Graph, type GraphEdge } from 'sluice-pm/sdk';
import type { OcelSummary, TypeLink } from './summary.js';

const [MOST_CHARTED, MOST_QUALIFIERS] = [20, 2];

/** `cases` counts the objects of the type that have events. */
export function typeActions(type: string, cases: number | undefined): Action[] {
  return [
    { label: `Take each ${type} as a case`, step: 'flatten', args: { type }, cases },
    { label: `Executions led by ${type}`, step: 'executions', args: { type } },
    { label: `Leave out ${type}`, step: 'filter-ocel', args: { types: [type], keep: false } },
  ];
}

export function activityActions(activity: string): Action[] {
  return [{ label: `Leave out ${activity}`, step: 'filter-ocel', args: { activities: [activity], keep: false } }];
}

export function summaryDisplay(summary: OcelSummary): Display {
  const busiest = [...summary.activities].sort((a, b) => b[1] - a[1]).slice(0, MOST_CHARTED);
  return new Display('Object-centric log', [
    {
      kind: 'figures',
      figures: [
        { label: 'Events', value: summary.events },
        { label: 'Objects', value: summary.objects },
        { label: 'Relations', value: summary.relations },
        { label: 'Between objects', value: summary.objectRelations },
        { label: 'First event (UTC)', value: summary.start, format: 'time' },
        { label: 'Last event (UTC)', value: summary.end, format: 'time' },
      ],
      actions: [
        { label: 'Map', step: 'oc-dfg' },
        { label: 'Petri net', step: 'oc-net' },
        { label: 'Waiting for objects', step: 'object-waits' },
      ],
    },
    {
      kind: 'table',
      table: summary.toTable(),
      rowActions: summary.types.map(({ type }) => typeActions(type, summary.active?.get(type))),
    },
    {
      kind: 'graph',
      title: 'Object types',
      caption:
        'A dashed line counts the events that two types share. A solid arrow counts relations between their objects.',
      graph: typeGraph(summary),
    },
    {
      kind: 'chart',
      title: 'Events per activity',
      ...(busiest.length < summary.activities.size && {
        caption: `The ${busiest.length} most frequent of ${summary.activities.size}.`,
      }),
      chart: {
        type: 'bars',
        categories: busiest.map(([name]) => name),
        series: [{ name: 'Events', values: busiest.map(([, count]) => count) }],
        value: { label: 'Events' },
      },
    },
  ]);
}

function typeGraph({ types, links, active }: OcelSummary): Graph {
  const byEnds = new Map<string, TypeLink[]>();
  for (const link of links.toSorted((a, b) => b.count - a.count)) {
    const key = JSON.stringify([link.from, link.to, link.qualifier === undefined]);
    byEnds.get(key)?.push(link) ?? byEnds.set(key, [link]);
  }
  const edges = Array.from(byEnds.values(), (alike): GraphEdge => {
    const [{ from, to, qualifier }] = alike;
    const count = alike.reduce((sum, link) => sum + link.count, 0);
    if (qualifier === undefined) return { from, to, label: counted(count, 'event'), dashed: true };
    const words = alike.slice(0, MOST_QUALIFIERS).map((link) => link.qualifier || 'related');
    return {
      from,
      to,
      label: `${words.join(', ')}${alike.length > words.length ? ', …' : ''} (${formatValue(count)})`,
    };
  });
  const nodes = types.map(({ type, objects }, series) => ({
    id: type,
    label: type,
    details: [formatValue(objects)],
    series,
    actions: typeActions(type, active?.get(type)),
  }));
  return new Graph(nodes, edges, { layout: 'down' });
}
