// Gives each activity of a process map a cell in a grid: the main flow runs down the middle, and rarer work lies beside it.

import type { Dfg, FollowsEdge } from './dfg.js';
import type { Cell } from './pack-cells.js';
import { simplifyDfg } from './simplify-dfg.js';

export function placeActivities(dfg: Dfg): Map<string, Cell> {
  const main = simplifyDfg(dfg, 0).edges.filter(({ from, to }) => from !== to);
  const rows = wrapped(dfg, rowsOf(dfg, main));
  const cells = new Map<string, Cell>();
  const taken = new Set<string>();
  const [first] = [...dfg.starts].sort((a, b) => b[1] - a[1]);

  /** In the free column nearest to a neighbour, with a clear way between the two if there is one near. */
  function place(activity: string, neighbour?: Cell): void {
    const row = rows.get(activity) ?? 0;
    const [top, bottom] = [Math.min(row, neighbour?.row ?? row), Math.max(row, neighbour?.row ?? row)];
    const between = Array.from({ length: Math.max(0, bottom - top - 1) }, (_, at) => top + 1 + at);
    const middle = neighbour?.column ?? 0;
    const columns = Array.from(
      { length: 2 * cells.size + 3 },
      (_, at) => middle + Math.ceil(at / 2) * (at % 2 ? 1 : -1),
    );
    const isFree = (column: number, some: number[]): boolean => some.every((each) => !taken.has(`${each} ${column}`));
    const cost = (column: number): number =>
      Math.abs(column - middle) + Math.abs(column) * 0.6 + (isFree(column, between) ? 0 : 0.9);
    const column = columns.filter((each) => isFree(each, [row])).reduce((a, b) => (cost(b) < cost(a) ? b : a));
    cells.set(activity, { row, column });
    taken.add(`${row} ${column}`);
  }

  if (first) place(first[0]);
  while (cells.size < dfg.activities.size) {
    // Edges are sorted from the most frequent down.
    const edge = main.find(({ from, to }) => cells.has(from) !== cells.has(to));
    if (!edge) place([...dfg.activities.keys()].find((activity) => !cells.has(activity)) as string);
    else if (cells.has(edge.from)) place(edge.to, cells.get(edge.from));
    else place(edge.from, cells.get(edge.to));
  }
  return cells;
}

/** Each activity lies below those that lead to it. Of the edges in a circle, the rarest is the one that runs up. */
function rowsOf({ activities, starts }: Dfg, main: readonly FollowsEdge[]): Map<string, number> {
  const below = new Map([...activities.keys()].map((activity) => [activity, [] as string[]]));
  const leadsTo = (from: string, to: string): boolean => {
    const reached = new Set([from]);
    for (const activity of reached) for (const next of below.get(activity) ?? []) reached.add(next);
    return reached.has(to);
  };
  // The ways in from the start come first, so that a frequent way back cannot turn the map upside down.
  const entered = new Set(
    [...starts]
      .sort((a, b) => b[1] - a[1])
      .slice(0, 1)
      .map(([activity]) => activity),
  );
  const waysIn: FollowsEdge[] = [];
  for (;;) {
    const edge = main.find(({ from, to }) => entered.has(from) && !entered.has(to));
    if (!edge) break;
    waysIn.push(edge);
    entered.add(edge.to);
  }
  for (const { from, to } of [...waysIn, ...main]) if (!leadsTo(to, from)) below.get(from)?.push(to);

  const rows = new Map<string, number>();
  const lower = (activity: string, row: number): void => {
    if ((rows.get(activity) ?? -1) >= row) return;
    rows.set(activity, row);
    for (const next of below.get(activity) ?? []) lower(next, row + 1);
  };
  for (const activity of activities.keys()) lower(activity, 0);
  return rows;
}

/** A row that would be too wide to read continues on the rows below it, with the activities that end cases last. */
function wrapped({ activities, starts, ends }: Dfg, rows: ReadonlyMap<string, number>): Map<string, number> {
  const widest = Math.max(4, Math.floor(Math.sqrt(rows.size)));
  const lateness = (activity: string): number =>
    ((ends.get(activity) ?? 0) - (starts.get(activity) ?? 0)) / (activities.get(activity) ?? 1);
  const narrow = new Map<string, number>();
  let top = 0;
  for (const row of [...new Set(rows.values())].sort((a, b) => a - b)) {
    const members = [...rows.keys()]
      .filter((activity) => rows.get(activity) === row)
      .sort((a, b) => lateness(a) - lateness(b));
    for (const [index, activity] of members.entries()) narrow.set(activity, top + Math.floor(index / widest));
    top += Math.ceil(members.length / widest);
  }
  return narrow;
}
