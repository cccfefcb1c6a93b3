import { counted, durationFormat } from 'sluice-pm/experimental';
import { type Action, formatValue, Graph, type GraphEdge, type GraphNode } from 'sluice-pm/sdk';
import type { ObjectMap } from './map.js';
import { activityActions, typeActions } from './summary-display.js';

export interface MapLook {
  /** The percentage of each type's steps that its arrows must cover. */
  readonly paths: number;
  /** By default, all. */
  readonly types?: readonly string[];
}

interface Arrow {
  readonly from: string;
  readonly to: string;
  readonly count: number;
  readonly seconds?: number | null;
}

/** Each object that has events starts somewhere, and becomes a case. */
export function mapTypeActions({ starts }: ObjectMap, type: string): Action[] {
  return typeActions(
    type,
    starts.reduce((sum, start) => sum + (start.type === type ? start.objects : 0), 0),
  );
}

/** An activity is a box. Each type has its colour, its own start and end, and its name on its arrows. */
export function mapGraph(
  map: ObjectMap,
  { paths, types = map.types }: MapLook,
  measure: 'count' | 'time' = 'count',
): Graph {
  const [nodes, edges] = [[] as GraphNode[], [] as GraphEdge[]];
  for (const [series, type] of map.types.entries()) {
    const own = <T extends { type: string }>(all: readonly T[]) => all.filter((each) => each.type === type);
    const [start, end] = [`start ${type}`, `end ${type}`];
    const all: Arrow[] = [
      ...own(map.starts).map(({ activity, objects }) => ({ from: start, to: `do ${activity}`, count: objects })),
      ...own(map.edges).map(({ from, to, count, meanSeconds }) => ({
        from: `do ${from}`,
        to: `do ${to}`,
        count,
        seconds: meanSeconds,
      })),
      ...own(map.ends).map(({ activity, objects }) => ({ from: `do ${activity}`, to: end, count: objects })),
    ].sort((a, b) => b.count - a.count);
    if (all.length === 0 || !types.includes(type)) continue;
    nodes.push(
      { id: start, label: type, shape: 'ellipse', series, actions: mapTypeActions(map, type) },
      { id: end, label: `end of ${type}`, shape: 'ellipse', series },
    );
    for (const { from, to, count, seconds } of mainArrows(all, paths)) {
      const figure =
        measure === 'count'
          ? formatValue(count)
          : seconds === undefined
            ? ''
            : formatValue(seconds, durationFormat(map.workingHours));
      const tooltip = `${type}: ${counted(count, 'time')}${seconds === undefined ? '' : `, ${formatValue(seconds, durationFormat(map.workingHours))} on average`}`;
      // The first and last arrows touch a node that names their type.
      edges.push({
        from,
        to,
        series,
        tooltip,
        weight: count / all[0].count / 2,
        dashed: seconds === undefined,
        label: seconds === undefined ? figure : `${type} ${figure}`,
      });
    }
  }
  const drawn = new Set(edges.flatMap(({ from, to }) => [from, to]));
  const boxes = map.activities.map(({ activity, events }) => ({
    id: `do ${activity}`,
    label: activity,
    details: [formatValue(events)],
    actions: activityActions(activity),
  }));
  return new Graph(
    [...nodes, ...boxes].filter(({ id }) => drawn.has(id)),
    edges,
    { layout: 'down' },
  );
}

/** The most frequent arrows, and for each box that they touch its most frequent way in and out. */
function mainArrows(all: readonly Arrow[], percentage: number): Set<Arrow> {
  const kept = new Set<Arrow>();
  let missing = (all.reduce((sum, { count }) => sum + count, 0) * percentage) / 100;
  for (const arrow of all) {
    if (missing > 0 || kept.size === 0) kept.add(arrow);
    missing -= arrow.count;
  }
  for (const { from, to } of kept) {
    const onward = all.filter((arrow) => arrow.from !== arrow.to);
    for (const arrow of [onward.find((each) => each.to === from), onward.find((each) => each.from === to)])
      if (arrow) kept.add(arrow);
  }
  return kept;
}
