// The workbench's process map. Its activities keep their cells while the sliders move.

import { caseEnds, durationFormat, openCasesRemark } from 'sluice-pm/experimental';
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
import { activityCounts, type Dfg, discoverDfg, type FollowsEdge } from '../dfg.js';
import { fitMap, layMap, type MapCells } from '../fit-map.js';
import { hasTimer } from '../long-waits.js';
import { activityActions, pathActionsIn } from '../map-actions.js';
import { activityDetails, borderDetails, pathDetails } from '../map-details.js';
import { mostWaiting, waitingOn, waitingRemark, withPath } from '../most-waiting.js';
import { SCREEN } from '../pack-cells.js';
import { openRemark } from '../process-map.js';
import { simplifyDfg } from '../simplify-dfg.js';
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
/** A map opens with all of so few activities. Past them, it hides those with under one event in so many cases. */
const [FEW_ACTIVITIES, RARE] = [10, 25];
const [FEW_PATHS, MOST_PATHS] = [20, 400];

/** Folding takes longer than the rest of a map, and is the same at every move of a slider. */
const folded = new WeakMap<EventLog, Map<number, MapCells>>();

const durationsOf =
  ({ details }: Dfg) =>
  (seconds: number | null | undefined): string =>
    formatValue(seconds, durationFormat(details?.workingHours));
const greatest = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), Number.MIN_VALUE);

export function liveMap(log: EventLog, settings: MapSettings, monitor: Monitor): Display {
  const all = log.activities.length;
  const usual = usualActivities(log);
  const activities = settings.activities ?? usual.percent;
  const asked = settings.activities === undefined ? usual.count : Math.ceil((all * activities) / 100);
  const count = Math.min(TIERS[TIERS.length - 1], Math.max(1, asked));
  const tier = Math.min(all, [usual.count, ...TIERS].find((size) => size >= count) ?? all);
  const placed = discoverDfg(log, tier, monitor);
  const whole = count === tier ? placed : discoverDfg(log, count, monitor);
  const { length } = whole.edges;
  const paths = settings.paths ?? usualPaths(whole);
  const longest = mostWaiting(whole);
  const shown = withPath(withShareOfPaths(whole, paths), settings.show === 'waiting' ? longest : undefined);
  const { edges } = shown;
  const isTimer = longest !== undefined && hasTimer(log, longest);
  const graph = graphOf(log, { shown, whole }, cellsOf(log, placed), settings, isTimer ? undefined : longest);
  const sizes = `${counted(log.caseCount, 'case')} and ${counted(log.eventCount, 'event')}. Drawn: ${count} of ${counted(all, 'activity', 'activities')}, ${edges.length} of ${counted(length, 'path')}.`;
  const tokens = settings.play ? mapTokens(log, graph) : undefined;
  const limit = count < asked ? `A map draws at most ${count} activities: filter the log to see others.` : '';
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
        openRemark(whole) ?? seemOpenRemark(log),
        'Point at a part for all its figures.',
      ]
        .filter(Boolean)
        .join(' '),
    },
    tokens,
  };
  return new Display('Process map', [block], { activities, paths });
}

/** In a log of thousands of activities, even the slider's one percent would be too many. */
function usualActivities(log: EventLog): { percent: number; count: number } {
  const all = log.activities.length;
  const common = activityCounts(log).filter((events) => events * RARE >= log.caseCount).length;
  const most = Math.min(all, SCREEN.activities, Math.max(FEW_ACTIVITIES, common));
  const percent = Math.max(1, Math.floor((100 * most) / all));
  return { percent, count: Math.min(most, Math.ceil((all * percent) / 100)) };
}

function usualPaths({ activities, edges: { length } }: Dfg): number {
  return length <= FEW_PATHS ? 100 : Math.floor((100 * activities.size * 0.8) / length);
}

function withShareOfPaths(dfg: Dfg, percent: number): Dfg {
  return simplifyDfg(dfg, Math.min(MOST_PATHS, Math.ceil((dfg.edges.length * percent) / 100)));
}

/** A tier that can fit the window is placed to do so, for the paths that it opens with. */
function cellsOf(log: EventLog, tier: Dfg): MapCells {
  const { size } = tier.activities;
  if (size > SCREEN.activities) return layMap(tier);
  const known = folded.get(log) ?? new Map<number, MapCells>();
  const cells =
    known.get(size) ?? fitMap(withPath(withShareOfPaths(tier, usualPaths(tier)), mostWaiting(tier)), SCREEN);
  folded.set(log, known.set(size, cells));
  return cells;
}

/** Shorter than other views say it, since each line of the caption is taken from the drawing. */
function seemOpenRemark(log: EventLog): string | undefined {
  return (
    openCasesRemark(log) &&
    `May still be open: ${counted(caseEnds(log).lacking, 'case')}; add mark-open to tell them apart.`
  );
}

function timeRemark(dfg: Dfg, { show }: MapSettings, longest?: FollowsEdge): string {
  const { details } = dfg;
  const clock = details?.workingHours ? ` Times are in ${details.workingHours}.` : '';
  if (!longest) return show === 'frequency' ? '' : 'No time passes between its events.';
  if (show === 'working' && !details?.work.some(({ totalServiceSeconds }) => totalServiceSeconds))
    return 'Its events have no start times, so the time of work is unknown. If they come as start and complete, add the step pair-lifecycle.';
  return `${show === 'waiting' ? 'Thicker paths hold more waiting in all. ' : ''}${waitingRemark(dfg, longest)}${clock}`;
}

function graphOf(
  log: EventLog,
  { shown: dfg, whole }: { shown: Dfg; whole: Dfg },
  cells: MapCells,
  { show, aggregate }: MapSettings,
  longest?: FollowsEdge,
): Graph {
  const [wait, service] = FIGURES[aggregate];
  const work = dfg.details?.work ?? [];
  const duration = durationsOf(dfg);
  const showsWork = show === 'working' && work.some(({ totalServiceSeconds }) => totalServiceSeconds);
  const sizes = work.map((row) => (show === 'working' ? (row[service] ?? 0) : row.count));
  const nodes = work.map(
    ({ activity, count }, index): GraphNode => ({
      ...{
        id: `a ${activity}`,
        label: activity,
        at: cells.activities.get(activity),
        actions: nodeActions(log, activity),
      },
      details: [show === 'working' ? duration(showsWork ? sizes[index] : null) : formatValue(count)],
      weight: show === 'waiting' ? 0 : sizes[index] / greatest(sizes),
      tooltip: activityDetails(whole, activity),
    }),
  );
  const values = dfg.edges.map((edge) => (show === 'waiting' ? waitingOn(edge) : edge.count));
  const most = greatest(values);
  const pathActions = pathActionsIn(dfg);
  const edges = dfg.edges.map(
    (edge, index): GraphEdge => ({
      ...{ from: `a ${edge.from}`, to: `a ${edge.to}`, weight: values[index] / most },
      actions: withSpectrum(pathActions(edge), edge),
      label: show === 'waiting' ? duration(edge[wait]) : show === 'frequency' ? formatValue(edge.count) : undefined,
      tone: show === 'waiting' && edge === longest ? 'bad' : undefined,
      tooltip: pathDetails(dfg, edge),
    }),
  );
  const borders = (['starts', 'ends'] as const).flatMap((side) =>
    [...dfg[side]]
      .sort((a, b) => b[1] - a[1])
      .map(
        ([activity, count]): GraphEdge => ({
          ...(side === 'starts' ? { from: 'start', to: `a ${activity}` } : { from: `a ${activity}`, to: 'end' }),
          ...{ dashed: true, label: show === 'frequency' ? formatValue(count) : undefined },
          tooltip: borderDetails(side, activity, count),
          actions: pathActions({ from: null, to: null, [side === 'starts' ? 'to' : 'from']: activity, cases: count }),
        }),
      ),
  );
  const ends: GraphNode[] = [
    { id: 'start', label: '▶', shape: 'circle', tooltip: 'Start', at: cells.start },
    { id: 'end', label: '■', shape: 'ring', tooltip: 'End', at: cells.end },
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
