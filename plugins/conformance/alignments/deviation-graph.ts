import { flowchart } from 'sluice-pm/plugins/flowchart';
import {
  type Action,
  type Chip,
  formatValue,
  Graph,
  type GraphNode,
  type Move,
  netGraph,
  type Transition,
} from 'sluice-pm/sdk';
import type { Alignments } from './alignments.js';
import { type ActivityDeviations, countDeviations, countFirings } from './deviations.js';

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

/** A box of the flowchart can stand for several transitions, so it has a tag of its own: that of the first. */
function boxTag({ net }: Alignments, { label, outputs }: Transition): string {
  const places = (flows: Transition['outputs']) => String(flows.map(({ place }) => place).sort());
  return `b${net.transitions.findIndex((other) => other.label === label && places(other.outputs) === places(outputs))}`;
}

/** Gives what ties a deviating move to the nodes where it is drawn. A log move has no transition, so it goes by activity. */
export function tagger(alignments: Alignments): (move: Move) => readonly string[] {
  const { transitions } = alignments.net;
  const own = transitions.map((each) => (each.label === null ? [] : [`t${each.index}`, boxTag(alignments, each)]));
  const byActivity = new Map<string | null, string[]>();
  for (const { label, index } of transitions) byActivity.set(label, [...(byActivity.get(label) ?? []), ...own[index]]);
  return ({ kind, activity, transition }) => {
    if (kind === 'log') return byActivity.get(activity) ?? [`a${activity}`];
    return kind === 'model' && transition ? own[transition.index] : [];
  };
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
  const prefix = `${nodes.reduce((longest, { id }) => (id.length > longest.length ? id : longest), '')} `;
  return new Graph([...nodes, ...strangers(alignments, activities, prefix).slice(0, mostStrangers)], edges);
}

/**
 * The same as boxes and gateways, with how often each way is taken; `undefined` if the net cannot be drawn so. An
 * activity with several boxes has its insertions at the busiest, so that the boxes add up to the log.
 */
export function deviationChart(alignments: Alignments, mostStrangers = 4): Graph | undefined {
  const { net, summary } = alignments;
  const { activities, matched, skipped } = countDeviations(alignments);
  const firings = countFirings(alignments);
  const insertions = new Map(activities.map(({ activity, inserted }) => [activity, inserted]));
  const busiest = new Map(
    net.transitions.toSorted((a, b) => firings[a.index] - firings[b.index]).map((each) => [each.label, each]),
  );
  const chart = flowchart(net, {
    counts: { firings, cases: summary.cases - summary.unfinished },
    box(transitions) {
      const label = transitions[0].label ?? '';
      const total = (counts: readonly number[]) => transitions.reduce((sum, { index }) => sum + counts[index], 0);
      const inserted = transitions.some((each) => each === busiest.get(label)) ? (insertions.get(label) ?? 0) : 0;
      return { ...marks(label, total(matched), total(skipped), inserted), tag: boxTag(alignments, transitions[0]) };
    },
  });
  if (!chart) return undefined;
  const apart = strangers(alignments, activities, 'apart ').slice(0, mostStrangers);
  return new Graph([...chart.nodes, ...apart], chart.edges, { layout: chart.layout });
}

/** A node for each activity that the net lacks, most frequent first. */
function strangers({ net }: Alignments, activities: readonly ActivityDeviations[], prefix: string): GraphNode[] {
  const labels = new Set(net.transitions.map(({ label }) => label));
  return activities
    .filter(({ activity }) => !labels.has(activity))
    .map(({ activity, inserted }, index) => {
      const look = marks(activity, 0, 0, inserted);
      return {
        id: prefix + index,
        ...look,
        details: ['not in the model', ...(look.details ?? [])],
        tag: `a${activity}`,
      };
    });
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
  return {
    label: `${symbol} ${activity}`,
    tone,
    details,
    tooltip: `${activity}: ${details.join(', ')}`,
    actions: deviationActions({ activity, skipped, inserted }),
  };
}

/** What a click on a deviation offers: its cases. */
export function deviationActions(counts: Pick<ActivityDeviations, 'activity' | 'skipped' | 'inserted'>): Action[] {
  return (['skipped', 'inserted'] as const)
    .filter((move) => counts[move] > 0)
    .map((move) => ({
      label: `Show the cases in which it is ${move}`,
      ...{ step: 'filter-deviating', args: { activity: counts.activity, move }, next: [{ step: 'case-list' }] },
    }));
}
