// The workbench's process map. Its activities keep their cells while the sliders move.

import { durationFormat, openCasesRemark } from 'sluice-pm/experimental';
import { counted } from 'sluice-pm/plugins/wording';
import {
  type Action,
  type Block,
  Display,
  type EventLog,
  formatValue,
  Graph,
  type GraphEdge,
  type GraphNode,
  type Monitor,
} from 'sluice-pm/sdk';
import { activityCases } from '../activity-cases.js';
import { Dfg, discoverDfg, type FollowsEdge } from '../dfg.js';
import { hasTimer } from '../long-waits.js';
import { activityActions, pathActionsIn } from '../map-actions.js';
import { howOften, openRemark } from '../process-map.js';
import { simplifyDfg } from '../simplify-dfg.js';
import { type Cell, placeActivities } from './map-places.js';
import { mapTokens, playRemark } from './map-tokens.js';

export interface MapSettings {
  activities?: number;
  paths?: number;
  show: 'frequency' | 'waiting' | 'working';
  aggregate: keyof typeof FIGURES;
  play: boolean;
}

const FIGURES = {
  mean: ['waitSeconds', 'serviceSeconds'],
  median: ['medianWaitSeconds', 'medianServiceSeconds'],
  total: ['totalWaitSeconds', 'totalServiceSeconds'],
} as const;
/** Cells are given to this many of the most frequent activities. They move only when the slider passes such a number. */
const TIERS = [30, 60, 120];
const [FIRST_ACTIVITIES, FEW_PATHS, MOST_PATHS] = [20, 20, 400];

const durationsOf =
  ({ details }: Dfg) =>
  (seconds: number | null | undefined): string =>
    formatValue(seconds, durationFormat(details?.workingHours));
const greatest = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), Number.MIN_VALUE);

export function liveMap(log: EventLog, settings: MapSettings, monitor: Monitor): Display {
  const all = log.activities.length;
  const activities = settings.activities ?? (all <= TIERS[0] ? 100 : Math.ceil((100 * FIRST_ACTIVITIES) / all));
  const count = Math.min(TIERS[TIERS.length - 1], Math.max(1, Math.ceil((all * activities) / 100)));
  const tier = Math.min(all, TIERS.find((size) => size >= count) ?? all);
  const placed = discoverDfg(log, tier, monitor);
  const whole = count === tier ? placed : discoverDfg(log, count, monitor);
  const { length } = whole.edges;
  const paths = settings.paths ?? (length <= FEW_PATHS ? 100 : Math.floor((100 * count * 0.8) / length));
  const longest = whole.edges.reduce<FollowsEdge | undefined>(
    (a, b) => ((b.totalWaitSeconds ?? 0) > (a?.totalWaitSeconds ?? 0) ? b : a),
    undefined,
  );
  const simple = simplifyDfg(whole, Math.min(MOST_PATHS, Math.ceil((length * paths) / 100)));
  const edges =
    settings.show === 'waiting' && longest && !simple.edges.includes(longest)
      ? [...simple.edges, longest]
      : simple.edges;
  const shown = new Dfg(simple.activities, edges, simple.starts, simple.ends, 'frequency', simple.details);
  const isTimer = longest !== undefined && count === all && hasTimer(log, longest);
  const graph = graphOf(log, shown, placeActivities(placed), settings, isTimer ? undefined : longest);
  const sizes = `${counted(log.caseCount, 'case')} and ${counted(log.eventCount, 'event')}. Drawn: ${count} of ${counted(all, 'activity', 'activities')}, ${edges.length} of ${counted(length, 'path')}.`;
  const tokens = settings.play ? mapTokens(log, graph) : undefined;
  const limit =
    count < (all * activities) / 100 ? `A map draws at most ${count} activities: filter the log to see others.` : '';
  const block: Block = {
    ...{
      kind: 'graph',
      graph,
      caption: [
        sizes,
        settings.show === 'frequency' && 'Numbers count events, not cases.',
        count < all && 'Paths skip the activities that are hidden.',
        limit,
        tokens && playRemark(log, tokens),
        timeRemark(whole, settings, longest),
        isTimer && 'That looks like a timer, not a bottleneck.',
        openRemark(whole) ?? openCasesRemark(log),
      ]
        .filter(Boolean)
        .join(' '),
    },
    tokens,
  };
  return new Display('Process map', [block], { activities, paths });
}

function timeRemark(dfg: Dfg, { show }: MapSettings, longest?: FollowsEdge): string {
  const { edges, details } = dfg;
  const duration = durationsOf(dfg);
  const clock = details?.workingHours ? ` Times are in ${details.workingHours}.` : '';
  if (!longest) return show === 'frequency' ? '' : 'No time passes between its events.';
  if (show === 'working' && !details?.work.some(({ totalServiceSeconds }) => totalServiceSeconds))
    return 'Its events have no start times, so the time of work is unknown. If they come as start and complete, add the step pair-lifecycle.';
  const share =
    (longest.totalWaitSeconds ?? 0) / edges.reduce((sum, { totalWaitSeconds }) => sum + (totalWaitSeconds ?? 0), 0);
  return `The most waiting (${formatValue(share, 'percent')} of all) is from “${longest.from}” to “${longest.to}”: ${duration(longest.waitSeconds)} on average.${clock}`;
}

function graphOf(
  log: EventLog,
  dfg: Dfg,
  cells: ReadonlyMap<string, Cell>,
  { show, aggregate }: MapSettings,
  longest?: FollowsEdge,
): Graph {
  const [wait, service] = FIGURES[aggregate];
  const work = dfg.details?.work ?? [];
  const duration = durationsOf(dfg);
  const showsWork = show === 'working' && work.some(({ totalServiceSeconds }) => totalServiceSeconds);
  const sizes = work.map((row) => (show === 'working' ? (row[service] ?? 0) : row.count));
  const nodes = work.map(
    ({ activity, count, cases, serviceSeconds }, index): GraphNode => ({
      ...{ id: `a ${activity}`, label: activity, at: cells.get(activity), actions: nodeActions(log, activity) },
      details: [show === 'working' ? duration(showsWork ? sizes[index] : null) : formatValue(count)],
      weight: show === 'waiting' ? 0 : sizes[index] / greatest(sizes),
      tooltip: `${activity}\n${howOften(count, cases)}${serviceSeconds ? `\nMean work: ${duration(serviceSeconds)}` : ''}`,
    }),
  );
  const values = dfg.edges.map((edge) => (show === 'waiting' ? (edge[wait] ?? 0) : edge.count));
  const most = greatest(values);
  const pathActions = pathActionsIn(dfg);
  const edges = dfg.edges.map(
    (edge, index): GraphEdge => ({
      ...{ from: `a ${edge.from}`, to: `a ${edge.to}`, weight: values[index] / most },
      actions: withSpectrum(pathActions(edge), edge),
      label: show === 'waiting' ? duration(edge[wait]) : show === 'frequency' ? formatValue(edge.count) : undefined,
      tone: show === 'waiting' && edge === longest ? 'bad' : undefined,
      tooltip: `${edge.from} → ${edge.to}\n${howOften(edge.count, edge.cases)}\nMean wait: ${duration(edge.waitSeconds)}, in total ${duration(edge.totalWaitSeconds)}`,
    }),
  );
  const borders = (['starts', 'ends'] as const).flatMap((side) =>
    [...dfg[side]]
      .sort((a, b) => b[1] - a[1])
      .map(
        ([activity, count]): GraphEdge => ({
          ...(side === 'starts' ? { from: 'start', to: `a ${activity}` } : { from: `a ${activity}`, to: 'end' }),
          ...{ dashed: true, label: show === 'frequency' ? formatValue(count) : undefined },
          tooltip: `${counted(count, `case ${side}`, `cases ${side === 'starts' ? 'start' : 'end'}`)} with ${activity}`,
          actions: pathActions({ from: null, to: null, [side === 'starts' ? 'to' : 'from']: activity, cases: count }),
        }),
      ),
  );
  const lowest = nodes.map(({ at }) => at as Cell).reduce((a, b) => (b.row > a.row ? b : a));
  const ends: GraphNode[] = [
    { id: 'start', label: '▶', shape: 'circle', tooltip: 'Start', at: { row: -1, column: 0 } },
    { id: 'end', label: '■', shape: 'ring', tooltip: 'End', at: { row: lowest.row + 1, column: 0 } },
  ];
  return new Graph([ends[0], ...nodes, ends[1]], [...edges, ...borders], { layout: 'down' });
}

function nodeActions(log: EventLog, activity: string): Action[] {
  const { having, repeating, outlasting } = activityCases(log).get(activity) ?? {};
  const repeats = { step: 'filter-cases', args: { repeats: [activity] }, cases: repeating };
  return [
    ...activityActions(activity, having, log.caseCount),
    ...(repeating ? [{ label: 'Keep the cases that repeat it', ...repeats }] : []),
    { label: 'Remove its events', step: 'filter-events', args: { values: [activity], keep: false }, cases: outlasting },
  ];
}

/** The spectrum draws only events that are next to each other, so it cannot show a path that passes hidden ones. */
function withSpectrum(filters: readonly Action[], { from, to }: FollowsEdge): readonly Action[] {
  if (filters[0].args?.ignoring) return filters;
  return [
    ...filters,
    { label: 'Show its waiting over time', step: 'performance-spectrum', args: { path: [from, to] } },
  ];
}
