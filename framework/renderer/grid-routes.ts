// Routes edges between nodes that are pinned to the cells of a grid, through the gutters between its columns.
import type { Graph } from '../../sdk/view/graph.js';

export type Point = readonly [x: number, y: number];

/** A node's centre and half its size. */
export interface Box {
  readonly row: number;
  readonly column: number;
  readonly x: number;
  readonly y: number;
  readonly halfWidth: number;
  readonly halfHeight: number;
}

/** The start, and then three points for each cubic curve. */
export type Route = readonly Point[];

export const [BOX_WIDTH, BOX_HEIGHT, COLUMN_WIDTH, ROW_HEIGHT] = [176, 46, 256, 88];
const GUTTER = COLUMN_WIDTH - BOX_WIDTH;
const LANE = 9;
const LANES = 7;

/** A route for each edge. Earlier edges get the straighter ones, so that adding edges changes little. */
export function routeEdges({ edges }: Graph, boxes: ReadonlyMap<string, Box>): Route[] {
  const router = new Router([...boxes.values()]);
  return edges.map(({ from, to }) => router.route(boxes.get(from) as Box, boxes.get(to) as Box));
}

class Router {
  private readonly taken: Set<string>;
  /** For each lane, by its x, the stretches of rows that edges run in it. */
  private readonly lanes = new Map<number, [top: number, bottom: number][]>();
  private readonly ports = new Map<string, number>();

  constructor(boxes: readonly Box[]) {
    this.taken = new Set(boxes.map(({ row, column }) => `${row} ${column}`));
  }

  route(from: Box, to: Box): Route {
    if (from === to) return this.loop(from);
    if (from.row === to.row) return this.across(from, to);
    return from.row < to.row ? this.down(from, to) : this.up(from, to);
  }

  private loop({ x, y, halfWidth, halfHeight }: Box): Route {
    const [right, top] = [x + halfWidth, y - halfHeight];
    return [
      [right - 20, top],
      [right - 20, top - 28],
      [right + 30, top - 18],
      [right + 2, top + 7],
    ];
  }

  private across(from: Box, to: Box): Route {
    const side = Math.sign(to.x - from.x);
    if (Math.abs(from.column - to.column) === 1) {
      const [start, end, y] = [from.x + side * from.halfWidth, to.x - side * to.halfWidth, from.y + side * 9];
      return [
        [start, y],
        [start, y],
        [start, y],
        [end, y],
      ];
    }
    // Over the boxes between them to the right, and under them to the left.
    const [start, end] = [this.port(from, -side, to.x), this.port(to, -side, from.x)];
    const bend = start[1] - side * 40;
    return [start, [start[0] + side * 20, bend], [end[0] - side * 20, bend], end];
  }

  private down(from: Box, to: Box): Route {
    if (to.row - from.row === 1) {
      const start = this.port(from, 1, to.x);
      return [start, ...swerve(start, this.port(to, -1, from.x))];
    }
    const [top, bottom] = [from.row + 1, to.row - 1];
    const isClear = ({ column }: Box): boolean =>
      Array.from({ length: bottom - top + 1 }, (_, at) => `${top + at} ${column}`).every(
        (cell) => !this.taken.has(cell),
      );
    const clear = [from, to].find(isClear);
    const x = this.lane(clear?.x ?? from.x + (Math.sign(to.x - from.x) || -1) * (COLUMN_WIDTH / 2), top, bottom);
    const [start, end] = [this.port(from, 1, x), this.port(to, -1, x)];
    const enter: Point = [x, from.y + ROW_HEIGHT - BOX_HEIGHT / 2];
    const leave: Point = [x, to.y - ROW_HEIGHT + BOX_HEIGHT / 2];
    return [start, ...swerve(start, enter), enter, leave, leave, ...swerve(leave, end)];
  }

  /** An edge that goes back leaves by a side, and climbs in the gutter there. */
  private up(from: Box, to: Box): Route {
    const side = Math.sign(to.x - from.x) || 1;
    const x = this.lane(from.x + (side * COLUMN_WIDTH) / 2, to.row, from.row);
    const start: Point = [from.x + side * from.halfWidth, from.y - 4];
    const enter: Point = [x, from.y - BOX_HEIGHT * 0.8];
    const climb: Route = [start, [x, start[1]], [x, start[1]], enter];
    if (Math.abs(to.x - x) <= COLUMN_WIDTH) {
      const end: Point = [to.x + Math.sign(x - to.x) * to.halfWidth, to.y + 12];
      const leave: Point = [x, to.y + BOX_HEIGHT];
      return [...climb, enter, leave, leave, [x, end[1]], [x, end[1]], end];
    }
    const leave: Point = [x, Math.min(enter[1], to.y + ROW_HEIGHT - BOX_HEIGHT / 2)];
    return [...climb, enter, leave, leave, ...swerve(leave, this.port(to, 1, x))];
  }

  /** The lane nearest to `middle` that is free between two rows, or else the least used one. */
  private lane(middle: number, top: number, bottom: number): number {
    const places = Array.from({ length: LANES }, (_, at) => middle + LANE * Math.ceil(at / 2) * (at % 2 ? 1 : -1));
    const use = (x: number): number => this.lanes.get(x)?.filter(([a, b]) => a <= bottom && b >= top).length ?? 0;
    const x = places.reduce((best, place) => (use(place) < use(best) ? place : best));
    this.lanes.set(x, [...(this.lanes.get(x) ?? []), [top, bottom]]);
    return x;
  }

  /** A point on a box's top (-1) or bottom (1), on the side of where the edge leads, and apart from the others there. */
  private port(box: Box, face: number, towards: number): Point {
    const side = Math.abs(towards - box.x) < GUTTER / 2 ? 0 : Math.sign(towards - box.x);
    const key = `${box.row} ${box.column} ${face} ${side}`;
    const earlier = this.ports.get(key) ?? 0;
    this.ports.set(key, earlier + 1);
    const shift = side === 0 ? towards - box.x : side * (24 + (earlier % 4) * 11);
    return [box.x + (box.halfWidth < BOX_WIDTH / 2 ? 0 : shift), box.y + face * box.halfHeight];
  }
}

/** A curve that leaves and arrives upright. */
function swerve([fromX, fromY]: Point, [toX, toY]: Point): Route {
  const pull = (toY - fromY) * 0.62;
  return [
    [fromX, fromY + pull],
    [toX, toY - pull],
    [toX, toY],
  ];
}

/** The point at a share of a route, with each curve counted alike. */
export function pointOn(route: Route, share: number): Point {
  const curves = (route.length - 1) / 3;
  const curve = Math.min(curves - 1, Math.floor(share * curves));
  const [t, u] = [share * curves - curve, 1 - (share * curves - curve)];
  const [a, b, c, d] = route.slice(curve * 3);
  const along = (axis: 0 | 1): number =>
    u ** 3 * a[axis] + 3 * u * u * t * b[axis] + 3 * u * t * t * c[axis] + t ** 3 * d[axis];
  return [along(0), along(1)];
}
