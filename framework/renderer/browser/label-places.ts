// Finds places for the labels of a drawing's edges, where no line strikes them through.

type Point = readonly [x: number, y: number];

/** A rectangle, from its top left corner. */
export interface Area {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** An edge as it is drawn. `curve` has its start, and then three points for each cubic curve. */
export interface DrawnEdge {
  readonly curve: readonly Point[];
  readonly width: number;
  readonly label?: Area;
}

/** The side of the squares in which ink is recorded, and the step along a line. */
const GRAIN = 2;
/** How far from its edge a label is tried, and how far from other lines: always farther, or it would be taken for theirs. */
const ATTEMPTS = [
  { away: 0.5, margin: 10 },
  { away: 0.5, margin: 5 },
  { away: undefined, margin: 0 },
  { away: 0.5, margin: 3 },
  { away: 7, margin: 10 },
];
/** What a square holds, if not just one edge, which is numbered from 1. */
const [BLANK, LINES, SOLID] = [0, -1, -2];
const SIDES: readonly Point[] = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
  [1, -1],
  [-1, -1],
  [1, 1],
  [-1, 1],
];

/** Where a label goes. One that is `inline` interrupts its own edge. */
export type Place = Area & { readonly inline: boolean };

/** For each edge's label, a place at the edge that no other line, `solid` or label touches, if there is one. */
export function clearPlaces(edges: readonly DrawnEdge[], solids: readonly Area[], canvas: Area): (Place | undefined)[] {
  const [across, down] = [canvas.width, canvas.height].map((length) => Math.ceil(length / GRAIN) + 1);
  const ink = new Int16Array(across * down);
  const everySquare = ({ x, y, width, height }: Area, margin: number, test: (square: number) => boolean): boolean => {
    const left = Math.max(0, Math.floor((x - margin - canvas.x) / GRAIN));
    const right = Math.min(across - 1, (x + width + margin - canvas.x) / GRAIN);
    const bottom = Math.min(down - 1, (y + height + margin - canvas.y) / GRAIN);
    for (let row = Math.max(0, Math.floor((y - margin - canvas.y) / GRAIN)); row <= bottom; row++)
      for (let column = left; column <= right; column++) if (!test(row * across + column)) return false;
    return true;
  };
  const paint = (area: Area, margin: number, owner = SOLID): void =>
    void everySquare(area, margin, (square) => {
      ink[square] = ink[square] === BLANK || ink[square] === owner || owner === SOLID ? owner : LINES;
      return true;
    });
  const lines = edges.map(({ curve }) => pointsAlong(curve));
  for (const [index, line] of lines.entries())
    for (const [x, y] of line) paint({ x, y, width: 0, height: 0 }, edges[index].width / 2, index + 1);
  for (const solid of solids) paint(solid, 0);
  const isOnCanvas = ({ x, y, width, height }: Area): boolean =>
    x >= canvas.x && y >= canvas.y && x + width <= canvas.x + canvas.width && y + height <= canvas.y + canvas.height;
  const placeOf = (index: number, { width, height }: Area): Place | undefined => {
    const line = lines[index];
    const isOwn = (square: number): boolean => ink[square] === BLANK || ink[square] === index + 1;
    for (const { away, margin } of ATTEMPTS) {
      const inline = away === undefined;
      const gap = edges[index].width / 2 + GRAIN + (away ?? 0);
      // From the middle outwards.
      for (let step = 0; step < line.length; step += 3) {
        const [x, y] = line[Math.floor((line.length - 1 + (step % 2 ? step : -step)) / 2)];
        for (const [right, below] of inline ? [[0, 0]] : SIDES) {
          const place = {
            x: x + right * (gap + width / 2) - width / 2,
            y: y + below * (gap + height / 2) - height / 2,
            width,
            height,
            inline,
          };
          if (!isOnCanvas(place) || !everySquare(place, 0, inline ? isOwn : (square) => ink[square] === BLANK))
            continue;
          if (everySquare(place, margin, (square) => isOwn(square) || ink[square] === SOLID)) return place;
        }
      }
    }
    return undefined;
  };
  const places: (Place | undefined)[] = edges.map(() => undefined);
  for (const index of [...edges.keys()].sort((a, b) => edges[b].width - edges[a].width)) {
    const { label } = edges[index];
    const place = label && placeOf(index, label);
    if (place) paint(place, GRAIN);
    places[index] = place;
  }
  return places;
}

function pointsAlong(curve: readonly Point[]): Point[] {
  const points = [curve[0]];
  for (let at = 0; at + 3 < curve.length; at += 3) {
    const [a, b, c, d] = curve.slice(at);
    const steps = Math.ceil(distance(a, b) + distance(b, c) + distance(c, d));
    for (let step = 1; step <= steps; step++) {
      const [t, u] = [step / steps, 1 - step / steps];
      const along = (axis: 0 | 1): number =>
        u ** 3 * a[axis] + 3 * u * t * (u * b[axis] + t * c[axis]) + t ** 3 * d[axis];
      const point: Point = [along(0), along(1)];
      if (distance(point, points[points.length - 1]) >= GRAIN) points.push(point);
    }
  }
  return points;
}

const distance = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
