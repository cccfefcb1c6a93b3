import { counted, durationFormat } from 'sluice-pm/experimental';
import {
  type Action,
  type Block,
  Display,
  type Format,
  formatValue,
  Graph,
  type GraphEdge,
  Table,
  type Tone,
} from 'sluice-pm/sdk';
import { casesOf, sideActions } from './actions.js';
import type { Comparison, Shares, Times } from './comparison.js';

const [MOST_DIFFERENT, MOST_COMMON, MOST_ROWS] = [25, 25, 2000];

const percent = (share: number) => formatValue(share, 'percent');
const isDifferent = (row: Shares & Times) => row.significant || row.timeSignificant;
const side = (effect: number | null) => ((effect ?? 0) > 0 ? 'A' : 'B');
const commonness = ({ share, otherShare }: Shares) => Math.max(share, otherShare);

function marks(row: Shares & Times, clock: string): string[] {
  const duration = (seconds: number | null) => formatValue(seconds, durationFormat(clock));
  return [
    ...(row.significant ? [`more in ${side(row.effect)}: ${percent(row.share)} | ${percent(row.otherShare)}`] : []),
    ...(row.timeSignificant
      ? [`slower in ${side(row.timeEffect)}: ${duration(row.seconds)} | ${duration(row.otherSeconds)}`]
      : []),
  ];
}

function toneOf(row: Shares & Times): Tone | undefined {
  if (!isDifferent(row)) return undefined;
  return side(row.significant ? row.effect : row.timeEffect) === 'A' ? 'warning' : 'good';
}

/** The paths that differ most, among the most common ones. */
export function comparisonGraph(comparison: Comparison): Graph {
  const { activities, paths, clock } = comparison;
  const shares = (row: Shares): string => {
    const [a, b] = casesOf(comparison, row).map((cases) => counted(cases, 'case'));
    return `${percent(row.share)} of A (${a}), ${percent(row.otherShare)} of B (${b})`;
  };
  const common = paths.toSorted((a, b) => commonness(b) - commonness(a)).slice(0, MOST_COMMON);
  const shown = [...new Set([...common, ...paths.filter(isDifferent).slice(0, MOST_DIFFERENT)])];
  const named = new Set([
    ...shown.flatMap(({ from, to }) => [from, to]),
    ...activities
      .filter(isDifferent)
      .slice(0, MOST_DIFFERENT)
      .map(({ activity }) => activity),
  ]);
  const nodes = activities
    .filter(({ activity }) => named.has(activity))
    .sort((a, b) => commonness(b) - commonness(a))
    .map((row) => ({
      id: row.activity,
      label: row.activity,
      details: marks(row, clock),
      tone: toneOf(row),
      tooltip: `${row.activity}: ${shares(row)}`,
      actions: sideActions(comparison, row),
    }));
  const edges = shown.map(
    (row): GraphEdge => ({
      from: row.from,
      to: row.to,
      label: marks(row, clock).join('; '),
      tone: toneOf(row) ?? 'muted',
      weight: commonness(row),
      tooltip: `${row.from} → ${row.to}: ${shares(row)}`,
      actions: sideActions(comparison, row),
    }),
  );
  return new Graph(nodes, edges, { layout: 'down' });
}

/** By the usual thresholds of Cohen's h and of Cliff's delta. */
function verdict(row: Shares & Times): string {
  const size = (effect: number | null, [medium, large]: readonly number[]) =>
    Math.abs(effect ?? 0) >= large ? 'large' : Math.abs(effect ?? 0) >= medium ? 'medium' : 'small';
  return [
    ...(row.significant ? [`more in ${side(row.effect)} (${size(row.effect, [0.5, 0.8])})`] : []),
    ...(row.timeSignificant ? [`slower in ${side(row.timeEffect)} (${size(row.timeEffect, [0.33, 0.47])})`] : []),
  ].join(', ');
}

function tableOf(
  title: string,
  time: string,
  format: Format,
  all: readonly (Shares & Times & { name: string; actions: Action[] })[],
): Block {
  const rows = all.slice(0, MOST_ROWS);
  const times = [
    { key: 'seconds', label: `${time} in A`, format },
    { key: 'otherSeconds', label: `${time} in B`, format },
  ] as const;
  const table = new Table(
    rows.map(({ actions, ...row }) => ({ ...row, verdict: verdict(row) })),
    [
      { key: 'name', label: title },
      { key: 'verdict', label: 'Difference (size)' },
      { key: 'share', label: 'Cases of A', format: 'percent' },
      { key: 'otherShare', label: 'Cases of B', format: 'percent' },
      ...(rows.some(({ seconds }) => seconds !== null) ? times : []),
    ],
  );
  const caption =
    rows.length < all.length
      ? `The first ${formatValue(rows.length)} of ${formatValue(all.length)}; write .csv for all.`
      : undefined;
  return { kind: 'table', caption, table, rowActions: rows.map(({ actions }) => actions) };
}

export function comparisonDisplay(comparison: Comparison): Display {
  const { groups, duration: whole, activities, paths, clock } = comparison;
  const [a, b] = groups.map(({ name, cases }) => `${name} (${counted(cases, 'case')})`);
  const format = durationFormat(clock);
  const duration = (seconds: number | null) => formatValue(seconds, format);
  const lasts = `The median case takes ${duration(whole.seconds)} in A and ${duration(whole.otherSeconds)} in B, in ${clock}; chance ${whole.timeSignificant ? 'does not' : 'may'} explain that.`;
  const differing = `Activities that differ: ${activities.filter(isDifferent).length} of ${activities.length}. Paths: ${paths.filter(isDifferent).length} of ${paths.length}.`;
  const graph = comparisonGraph(comparison);
  const isWhole = graph.nodes.length === activities.length && graph.edges.length === paths.length;
  const drawn = isWhole
    ? ''
    : ` Drawn: ${graph.nodes.length} of ${counted(activities.length, 'activity', 'activities')} and ${graph.edges.length} of ${counted(paths.length, 'path')}, the most common and the most different.`;
  return new Display('Comparison', [
    {
      kind: 'text',
      text: [`A is ${a}, and B is ${b}.`, ...(whole.timeP === null ? [] : [lasts]), differing].join(' '),
    },
    {
      kind: 'graph',
      title: 'Where they differ',
      caption: `Only differences that chance does not explain are marked, as A | B. Grey paths are common and alike.${drawn}`,
      legend: [
        { text: `more common or slower in A, ${groups[0].name}`, tone: 'warning', symbol: 'A' },
        { text: `more common or slower in B, ${groups[1].name}`, tone: 'good', symbol: 'B' },
      ],
      graph,
    },
    tableOf(
      'Activity',
      'Median work',
      format,
      activities.map((row) => ({ ...row, name: row.activity, actions: sideActions(comparison, row) })),
    ),
    tableOf(
      'Path',
      'Median wait',
      format,
      paths.map((row) => ({ ...row, name: `${row.from} → ${row.to}`, actions: sideActions(comparison, row) })),
    ),
  ]);
}
