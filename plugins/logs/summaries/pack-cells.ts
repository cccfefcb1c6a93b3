// Folds a drawing into a grid of a given size, by simulated annealing: heavy links come out short, and run down or across.
import { type GraphNode, seededRandom } from 'sluice-pm/sdk';

export type Cell = NonNullable<GraphNode['at']>;

/** The rows and columns that a drawing may take. */
export interface Room {
  readonly rows: number;
  readonly columns: number;
}

/** What can be read whole in the workbench and in a report, in a window 1,280 by 800, and how many activities leave air in it. */
export const SCREEN = { rows: 8, columns: 3, activities: 14 };
export const PAGE = { rows: 18, columns: 5, activities: 30 };

/** Between two nodes by their indices, with a weight from 0 to 1. */
export interface Link {
  readonly from: number;
  readonly to: number;
  readonly weight: number;
}

const STEPS_PER_NODE = 800;
const [FIRST_HEAT, LAST_HEAT] = [2.5, 0.1];
/** The costs of two links that cross, and of a node that stands in a link's way. */
const [CROSSING, IN_THE_WAY] = [2, 1.2];

/** A cell for each node. They start in the order of their indices, and those in `fixed` stay where that says. */
export function packCells(
  count: number,
  all: readonly Link[],
  { rows, columns }: Room,
  fixed: ReadonlyMap<number, Cell> = new Map(),
): Cell[] {
  const links = all.filter(({ from, to }) => from !== to);
  const linksOf = Array.from({ length: count }, (_, node) =>
    links.filter(({ from, to }) => from === node || to === node),
  );
  const [rowOf, columnOf] = [new Int32Array(count), new Int32Array(count)];
  const nodeAt = new Int32Array(rows * columns).fill(-1);
  const put = (node: number, cell: number): void => {
    nodeAt[cell] = node;
    if (node < 0) return;
    rowOf[node] = Math.floor(cell / columns);
    columnOf[node] = cell % columns;
  };
  for (const [node, { row, column }] of fixed) put(node, row * columns + column);
  // The search box and the buttons that zoom lie over the lower corners.
  const corners = columns > 1 ? [nodeAt.length - columns, nodeAt.length - 1] : [];
  const free = [...nodeAt.keys()].filter((cell) => nodeAt[cell] < 0 && !corners.includes(cell));
  const looping = new Set(all.filter(({ from, to }) => from === to).map(({ from }) => from));
  const movable = [...rowOf.keys()].filter((node) => !fixed.has(node));
  for (const [at, node] of movable.entries()) put(node, free[Math.floor((at * free.length) / movable.length)]);

  const side = ({ from, to }: Link, node: number): number =>
    (columnOf[to] - columnOf[from]) * (rowOf[node] - rowOf[from]) -
    (rowOf[to] - rowOf[from]) * (columnOf[node] - columnOf[from]);
  const isBetween = ({ from, to }: Link, node: number): boolean =>
    (rowOf[node] - rowOf[from]) * (rowOf[node] - rowOf[to]) +
      (columnOf[node] - columnOf[from]) * (columnOf[node] - columnOf[to]) <
    0;
  /** A link that runs up or far takes the gutter beside its column, and there cuts those that run across. */
  const cuts = (long: Link, { from, to }: Link): boolean =>
    rowOf[from] === rowOf[to] &&
    (rowOf[long.to] < rowOf[long.from] || rowOf[long.to] > rowOf[long.from] + 1) &&
    (rowOf[from] - rowOf[long.from]) * (rowOf[from] - rowOf[long.to]) <= 0 &&
    (columnOf[long.from] === columnOf[from] || columnOf[long.from] === columnOf[to]);
  const lengthAt = (node: number): number => {
    if (node < 0) return 0;
    let cost = 0.15 * Math.abs(columnOf[node] - (columns - 1) / 2);
    // A loop is drawn above its node, and would make the drawing taller.
    if (rowOf[node] === 0 && columns > 1 && looping.has(node)) cost += 2 * CROSSING;
    for (const { from, to, weight } of linksOf[node])
      cost +=
        (0.35 + weight + 3 * weight ** 2) * detour(rowOf[to] - rowOf[from], Math.abs(columnOf[to] - columnOf[from]));
    return cost;
  };
  const tangleAt = (node: number): number => {
    if (node < 0) return 0;
    let cost = 0;
    for (const link of links) if (side(link, node) === 0 && isBetween(link, node)) cost += IN_THE_WAY;
    for (const link of linksOf[node]) {
      for (const other of links)
        if (side(link, other.from) * side(link, other.to) < 0 && side(other, link.from) * side(other, link.to) < 0)
          cost += CROSSING;
        else if (cuts(link, other) || cuts(other, link)) cost += CROSSING / 3;
      for (let other = 0; other < count; other++)
        if (side(link, other) === 0 && isBetween(link, other)) cost += IN_THE_WAY;
    }
    return cost;
  };
  /** Swaps what two cells hold, and gives how much that adds to a cost. */
  const swap = (here: number, there: number, costAt: (node: number) => number): number => {
    const node = nodeAt[here];
    const other = nodeAt[there];
    const before = costAt(node) + costAt(other);
    put(other, here);
    put(node, there);
    return costAt(node) + costAt(other) - before;
  };

  const random = seededRandom(1);
  const steps = STEPS_PER_NODE * movable.length;
  for (let step = 0; step < steps; step++) {
    const node = movable[Math.floor(random() * movable.length)];
    const [here, there] = [rowOf[node] * columns + columnOf[node], free[Math.floor(random() * free.length)]];
    if (Math.abs(Math.floor(there / columns) - rowOf[node]) > 2) continue;
    const allowed = -FIRST_HEAT * (LAST_HEAT / FIRST_HEAT) ** (step / steps) * Math.log(random());
    const longer = swap(here, there, lengthAt);
    // Crossings are dear to count, and seldom make up for much longer links.
    if (longer > allowed + CROSSING) swap(here, there, () => 0);
    // This swap undoes the move, which is then made again if it is good enough.
    else if (longer - swap(here, there, tangleAt) <= allowed) swap(here, there, () => 0);
  }
  return Array.from(rowOf, (row, node) => ({ row, column: columnOf[node] }));
}

/** How much harder a link is to follow than one to the cell below. */
function detour(down: number, across: number): number {
  if (down === 0) return across === 1 ? 1 : 2.5 * across;
  if (down === 1) return 1.3 * across ** 1.5;
  return down > 1 ? 0.6 * down + 1.2 * across : 3.5 - 0.6 * down + 1.2 * across;
}
