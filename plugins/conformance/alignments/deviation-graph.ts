import { counted } from 'sluice-pm/experimental';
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
import { insertActions, skipActions } from './deviation-actions.js';
import { countDeviations, countFirings, type Deviations } from './deviations.js';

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

/** By label, the transition that fires most. Its box shows the insertions of the activity. */
function busiestTransitions(alignments: Alignments): Map<string | null, Transition> {
  const firings = countFirings(alignments);
  const rising = alignments.net.transitions.toSorted((a, b) => firings[a.index] - firings[b.index]);
  return new Map(rising.map((each) => [each.label, each]));
}

/** Gives what ties a deviating move to the nodes where it is drawn. A log move has no transition, so it goes by activity. */
export function tagger(alignments: Alignments): (move: Move) => readonly string[] {
  const { transitions } = alignments.net;
  const own = transitions.map((each) => (each.label === null ? [] : [`t${each.index}`, boxTag(alignments, each)]));
  const byActivity = new Map<string | null, string[]>();
  for (const [label, busiest] of busiestTransitions(alignments)) byActivity.set(label, [boxTag(alignments, busiest)]);
  for (const { label, index } of transitions) byActivity.get(label)?.push(`t${index}`);
  return ({ kind, activity, transition }) => {
    if (kind === 'log') return byActivity.get(activity) ?? [`a${activity}`];
    return kind === 'model' && transition ? own[transition.index] : [];
  };
}

/** The net with each activity's matched, skipped and inserted counts. Activities that it lacks stand apart. */
export function deviationGraph(alignments: Alignments, mostStrangers = 8): Graph {
  const { net } = alignments;
  const deviations = countDeviations(alignments);
  const { nodes, edges } = netGraph(net, {
    transition: (each) =>
      each.label === null
        ? undefined
        : { ...marks(alignments, deviations, each.label, [each], true), tag: `t${each.index}` },
  });
  const prefix = `${nodes.reduce((longest, { id }) => (id.length > longest.length ? id : longest), '')} `;
  return new Graph([...nodes, ...strangers(alignments, deviations, prefix, mostStrangers)], edges);
}

/**
 * The same as boxes and gateways, with how often each way is taken; `undefined` if the net cannot be drawn so. An
 * activity with several boxes has its insertions at the busiest, so that the boxes add up to the log.
 */
export function deviationChart(alignments: Alignments, mostStrangers = 4): Graph | undefined {
  const { net, summary } = alignments;
  const deviations = countDeviations(alignments);
  const firings = countFirings(alignments);
  const busiest = busiestTransitions(alignments);
  const chart = flowchart(net, {
    counts: { firings, cases: summary.cases - summary.unfinished },
    box(transitions) {
      const label = transitions[0].label ?? '';
      const isBusiest = transitions.some((each) => each === busiest.get(label));
      return {
        ...marks(alignments, deviations, label, transitions, isBusiest),
        tag: boxTag(alignments, transitions[0]),
      };
    },
  });
  if (!chart) return undefined;
  const apart = strangers(alignments, deviations, 'apart ', mostStrangers);
  return new Graph([...chart.nodes, ...apart], chart.edges, { layout: chart.layout });
}

/** A node for each of the `most` frequent activities that the net lacks, and one for all the others. */
function strangers(alignments: Alignments, deviations: Deviations, prefix: string, most: number): GraphNode[] {
  const labels = new Set(alignments.net.transitions.map(({ label }) => label));
  const lacking = deviations.activities.filter(({ activity }) => !labels.has(activity));
  // The node for the others would take the room of one.
  const drawn = lacking.length > most + 1 ? lacking.slice(0, most) : lacking;
  const nodes = drawn.map(({ activity }, index): GraphNode => {
    const look = marks(alignments, deviations, activity, [], true);
    return { id: prefix + index, ...look, details: ['not in the model', ...(look.details ?? [])], tag: `a${activity}` };
  });
  const others = lacking.slice(drawn.length);
  if (others.length === 0) return nodes;
  const { tone, symbol } = GRAPH_LEGEND[2];
  const rest: GraphNode = {
    id: `${prefix}others`,
    label: `${symbol} ${formatValue(others.length)} more activities`,
    tone,
    details: ['not in the model', `${formatValue(others.reduce((sum, { inserted }) => sum + inserted, 0))} inserted`],
    tooltip: others.map(({ activity, inserted }) => `${activity}: inserted ${counted(inserted, 'time')}`).join('\n'),
    actions: others.flatMap(({ activity }) =>
      insertActions(alignments, activity).map((action) => ({ ...action, label: `Show the cases with ${activity}` })),
    ),
  };
  return [...nodes, rest];
}

/** The look of the node that stands for these transitions of an activity. */
function marks(
  alignments: Alignments,
  deviations: Deviations,
  activity: string,
  transitions: readonly Transition[],
  showsInsertions: boolean,
): Omit<GraphNode, 'id'> {
  const total = (counts: readonly number[]): number => transitions.reduce((sum, { index }) => sum + counts[index], 0);
  const [matched, skipped] = [total(deviations.matched), total(deviations.skipped)];
  const inserted = showsInsertions
    ? (deviations.activities.find((row) => row.activity === activity)?.inserted ?? 0)
    : 0;
  const moves: { word: string; count: number; actions: Action[] }[] = [
    { word: 'matched', count: matched, actions: [] },
    { word: 'skipped', count: skipped, actions: skipActions(alignments, activity, transitions) },
    { word: 'inserted', count: inserted, actions: insertActions(alignments, activity) },
  ].filter(({ count }) => count > 0);
  if (moves.length === 0) return { tone: 'muted', details: ['never reached'] };
  const share = (skipped + inserted) / (matched + skipped + inserted);
  const { tone, symbol } = GRAPH_LEGEND[share === 0 ? 0 : share < OFTEN ? 1 : 2];
  const lines = moves.map(
    ({ word, count, actions: [action] }) =>
      `${word} ${counted(count, 'time')}${action?.cases ? `, in ${counted(action.cases, 'case')}` : ''}`,
  );
  return {
    label: `${symbol} ${activity}`,
    tone,
    details: moves.map(({ word, count }) => `${formatValue(count)} ${word}`),
    tooltip: `${activity}: ${lines.join('; ')}`,
    actions: moves.flatMap(({ actions }) => actions),
  };
}
