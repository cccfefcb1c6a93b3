// Places a process map, with its start and its end, so that all of it can be read at once.
import type { Dfg } from './dfg.js';
import { placeActivities } from './map-places.js';
import { type Cell, packCells, type Room } from './pack-cells.js';

export interface MapCells {
  readonly activities: ReadonlyMap<string, Cell>;
  readonly start: Cell;
  readonly end: Cell;
}

/** In layers, however much room they take. */
export function layMap(dfg: Dfg): MapCells {
  const activities = placeActivities(dfg);
  const lowest = Math.max(0, ...[...activities.values()].map(({ row }) => row));
  return { activities, start: { row: -1, column: 0 }, end: { row: lowest + 1, column: 0 } };
}

/** In layers if those fit in the room and keep the flow, and otherwise folded into it. `dfg` has the paths that are to be drawn. */
export function fitMap(dfg: Dfg, room: Room): MapCells {
  const layered = layMap(dfg);
  const layers = layered.end.row + 2;
  const columns = new Set([0, ...[...layered.activities.values()].map(({ column }) => column)]);
  if (layers <= room.rows && columns.size <= room.columns && runsDown(dfg, layered)) return layered;
  const names = [...layered.activities].sort((a, b) => a[1].row - b[1].row).map(([activity]) => activity);
  const [start, end] = [names.length, names.length + 1];
  const counts = [
    ...dfg.edges.map(({ from, to, count }) => ({ from: names.indexOf(from), to: names.indexOf(to), count })),
    ...[...dfg.starts].map(([activity, count]) => ({ from: start, to: names.indexOf(activity), count })),
    ...[...dfg.ends].map(([activity, count]) => ({ from: names.indexOf(activity), to: end, count })),
  ];
  const most = Math.max(...counts.map(({ from, to, count }) => (from === to ? 1 : count)));
  const links = counts.map(({ from, to, count }) => ({ from, to, weight: Math.sqrt(count / most) }));
  const rows = Math.min(room.rows, Math.max(layers, 2 + Math.ceil((1.5 * names.length) / room.columns)));
  const column = Math.floor(room.columns / 2);
  const fixed = new Map([
    [start, { row: 0, column }],
    [end, { row: rows - 1, column }],
  ]);
  const cells = packCells(names.length + 2, links, { ...room, rows }, fixed);
  return { activities: new Map(names.map((name, at) => [name, cells[at]])), start: cells[start], end: cells[end] };
}

/** Whether no main path climbs, other than the way back of a loop between two activities. */
function runsDown({ edges }: Dfg, { activities }: MapCells): boolean {
  const [first, ...rest] = edges.filter(({ from, to }) => from !== to);
  const rowOf = (activity: string): number => activities.get(activity)?.row ?? 0;
  const isReturn = (from: string, to: string): boolean => edges.some((edge) => edge.from === to && edge.to === from);
  return rest.every(({ from, to, count }) => count * 2 < first.count || rowOf(to) > rowOf(from) || isReturn(from, to));
}
