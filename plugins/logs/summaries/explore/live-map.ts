// The workbench's process map. Its activities keep their cells while the sliders move.

import { caseEnds, counted, durationFormat, openCasesRemark } from 'sluice-pm/experimental';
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
import type { Dfg, FollowsEdge } from '../dfg.js';
import type { MapCells } from '../fit-map.js';
import { hasTimer } from '../long-waits.js';
import { activityActions, pathActionsIn } from '../map-actions.js';
import { activityDetails, borderDetails, pathDetails } from '../map-details.js';
import { mostWaiting, waitingOn, waitingRemark, withPath } from '../most-waiting.js';
import { openRemark } from '../process-map.js';
import { MapLevels, MOST_ACTIVITIES, usualPaths, withShareOfPaths } from './map-levels.js';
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

const durationsOf =
  ({ details }: Dfg) =>
  (seconds: number | null | undefined): string =>
    formatValue(seconds, durationFormat(details?.workingHours));
const greatest = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), Number.MIN_VALUE);

export function liveMap(log: EventLog, settings: MapSettings, monitor: Monitor): Display {
  const all = log.activities.length;
  const levels = MapLevels.of(log);
  const activities = settings.activities ?? levels.usual.percent;
  const asked = settings.activities === undefined ? levels.usual.count : Math.ceil((all * activities) / 100);
  const count = Math.min(MOST_ACTIVITIES, Math.max(1, asked));
  const { whole, cells } = levels.at(count, monitor);
  const { length } = whole.edges;
  const paths = settings.paths ?? usualPaths(whole);
  const longest = mostWaiting(whole);
  const shown = withPath(withShareOfPaths(whole, paths), settings.show === 'waiting' ? longest : undefined);
  const { edges } = shown;
  const isTimer = longest !== undefined && hasTimer(log, longest);
  const graph = graphOf(log, { shown, whole }, cells, settings, isTimer ? undefined : longest);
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
  const { having, repeating, outlasting, isExact } = activityCases(log).get(activity) ?? {};
  const repeats = { step: 'filter-cases', args: { repeats: [activity] }, cases: isExact ? repeating : undefined };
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
