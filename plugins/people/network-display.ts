import { counted } from 'sluice-pm/experimental';
import { type Block, Display, formatValue, Graph, Table } from 'sluice-pm/sdk';
import type { Metric, SocialNetwork, Tie } from './network.js';

const MOST_NODES = 60;
const MOST_HEATED = 50;
const MOST_ROWS = 5000;
const WORDS: Readonly<Record<Metric, { title: string; value: string }>> = {
  handover: { title: 'Handover of work', value: 'Share of all handovers' },
  subcontracting: { title: 'Subcontracting', value: 'Times per case' },
  'working-together': { title: 'Working together', value: 'Share of the cases' },
  'similar-activities': { title: 'Similar activities', value: 'Correlation' },
};

/** The busiest resources. Each keeps its strongest tie, and the strongest other ties fill up to two per resource. */
export function networkGraph({ nodes, edges, directed }: SocialNetwork): Graph {
  const shown = nodes.slice(0, MOST_NODES);
  const names = new Set(shown.map(({ name }) => name));
  const candidates = edges.filter(
    ({ from, to, value }) => from !== to && (value ?? 0) > 0 && names.has(from) && names.has(to),
  );
  const [kept, tied] = [new Set<Tie>(), new Set<string>()];
  for (const tie of candidates) {
    if (tied.has(tie.from) && tied.has(tie.to)) continue;
    kept.add(tie);
    tied.add(tie.from).add(tie.to);
  }
  for (const tie of candidates) if (kept.size < Math.max(24, shown.length * 2)) kept.add(tie);
  return new Graph(
    shown.map(({ name, events }) => ({
      id: name,
      label: name,
      weight: events / shown[0].events,
      tooltip: `${name}: ${counted(events, 'event')}`,
      tag: name,
    })),
    [...kept].map(({ from, to, count, value }) => ({
      from,
      to,
      weight: (value ?? 0) / (candidates[0].value ?? 1),
      tooltip: `${from} ${directed ? '→' : '–'} ${to}: ${formatValue(value)} (count ${formatValue(count)})`,
    })),
    { layout: 'free', directed },
  );
}

function heatMap({ metric, nodes, edges, directed }: SocialNetwork): Block {
  const names = nodes
    .slice(0, MOST_HEATED)
    .map(({ name }) => name)
    .sort(new Intl.Collator('en', { numeric: true }).compare);
  const places = new Map(names.map((name, at) => [name, at]));
  const values = names.map(() => names.map((): number | null => null));
  const correlates = metric === 'similar-activities';
  for (const { from, to, count, value } of edges) {
    const [row, column] = [places.get(from), places.get(to)];
    if (row === undefined || column === undefined) continue;
    values[row][column] = correlates ? value : count;
    if (!directed) values[column][row] = values[row][column];
  }
  const part = nodes.length > names.length ? ` It shows the ${names.length} busiest of ${nodes.length} resources.` : '';
  return {
    kind: 'chart',
    caption: `${directed ? 'From a row to a column. ' : ''}A stronger shade is more.${part}`,
    chart: {
      type: 'heat',
      rows: names,
      columns: names,
      values,
      value: { label: correlates ? 'Correlation' : 'Count' },
    },
  };
}

export function networkDisplay(network: SocialNetwork): Display {
  const { metric, nodes, edges } = network;
  const graph = networkGraph(network);
  const rows = edges.slice(0, MOST_ROWS);
  const columns = network
    .toTable()
    .columns.map((column) => (column.key === 'value' ? { ...column, label: WORDS[metric].value } : column));
  const caption =
    `It shows ${graph.nodes.length} of ${counted(nodes.length, 'resource')} and the strongest ${graph.edges.length} of ${counted(edges.length, 'tie')}, ` +
    'without those of a resource to itself. Choose a resource to see its ties in the table.';
  return new Display(WORDS[metric].title, [
    {
      kind: 'tabs',
      tabs: [
        { label: 'Graph', blocks: [{ kind: 'graph', graph, caption, filters: 'ties' }] },
        { label: 'Heat map', blocks: [heatMap(network)] },
      ],
    },
    {
      kind: 'table',
      title: rows.length < edges.length ? `The ${formatValue(rows.length)} strongest ties` : undefined,
      id: 'ties',
      table: new Table(rows, columns),
      tags: rows.map(({ from, to }) => [from, to]),
    },
  ]);
}
