import { type Chip, formatValue, Graph, type GraphNode, type Move, netGraph } from 'sluice-pm/sdk';
import type { Alignments } from './alignments.js';
import { countDeviations } from './deviations.js';

/** From this share of deviating moves, an activity is marked as deviating often. */
const OFTEN = 0.1;

/** How each kind of move is shown. */
export const MOVE_LOOKS = {
  sync: { tone: 'good', symbol: '✓' },
  model: { tone: 'warning', symbol: '−' },
  log: { tone: 'bad', symbol: '+' },
} as const;

export const GRAPH_LEGEND: readonly Chip[] = [
  { tone: 'good', symbol: '✓', text: 'never deviates' },
  { tone: 'warning', symbol: '!', text: 'under 10% of its moves deviate' },
  { tone: 'bad', symbol: '‼', text: '10% or more deviate' },
  { tone: 'muted', text: 'never reached' },
];

/** What ties a deviating move to the nodes where it is drawn. A log move has no transition, so it goes by activity. */
export function tagsOf({ net }: Alignments, { kind, activity, transition }: Move): string[] {
  if (kind === 'model') return [`t${transition?.index}`];
  if (kind !== 'log') return [];
  const twins = net.transitions.filter(({ label }) => label === activity);
  return twins.length > 0 ? twins.map(({ index }) => `t${index}`) : [`a${activity}`];
}

/** The net with each activity's matched, skipped and inserted counts. Activities that it lacks stand apart. */
export function deviationGraph(alignments: Alignments, mostStrangers = 8): Graph {
  const { net } = alignments;
  const { activities, matched, skipped } = countDeviations(alignments);
  const insertions = new Map(activities.map(({ activity, inserted }) => [activity, inserted]));
  const { nodes, edges } = netGraph(net, {
    transition: ({ index, label }) =>
      label === null
        ? undefined
        : { ...marks(label, matched[index], skipped[index], insertions.get(label) ?? 0), tag: `t${index}` },
  });
  const labels = new Set(net.transitions.map(({ label }) => label));
  const prefix = `${nodes.reduce((longest, { id }) => (id.length > longest.length ? id : longest), '')} `;
  const strangers = activities
    .filter(({ activity }) => !labels.has(activity))
    .slice(0, mostStrangers)
    .map(({ activity, inserted }, index): GraphNode => {
      const look = marks(activity, 0, 0, inserted);
      return {
        id: prefix + index,
        ...look,
        details: ['not in the model', ...(look.details ?? [])],
        tag: `a${activity}`,
      };
    });
  return new Graph([...nodes, ...strangers], edges);
}

function marks(activity: string, matched: number, skipped: number, inserted: number): Omit<GraphNode, 'id'> {
  const counts = [
    [matched, 'matched'],
    [skipped, 'skipped'],
    [inserted, 'inserted'],
  ] as const;
  const details = counts.filter(([count]) => count > 0).map(([count, word]) => `${formatValue(count)} ${word}`);
  if (details.length === 0) return { tone: 'muted', details: ['never reached'] };
  const share = (skipped + inserted) / (matched + skipped + inserted);
  const { tone, symbol } = GRAPH_LEGEND[share === 0 ? 0 : share < OFTEN ? 1 : 2];
  return { label: `${symbol} ${activity}`, tone, details, tooltip: `${activity}: ${details.join(', ')}` };
}
