// The bars of a histogram, with bounds that a filter can take as they are.
import { periodsOf, timeZone } from 'sluice-pm/sdk';

/** Calls `visit` with each value and the case or event that it counts for. Those come in rising order. */
export type EachValue = (visit: (value: number, owner: number) => void) => void;

export interface Bar {
  readonly from: number | string;
  readonly to: number | string;
  readonly count: number;
}

const MAX_BARS = 60;
const DAY = 86_400;
const [PLAIN_WIDTHS, CLOCK_WIDTHS] = [
  [1, 2, 5, 10],
  [1, 5, 15, 60, 300, 900, 3600, 3 * 3600, 6 * 3600, 12 * 3600, DAY],
];

function rangeOf(each: EachValue): [number, number] {
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  each((value) => {
    if (value < low && Number.isFinite(value)) low = value;
    if (value > high && Number.isFinite(value)) high = value;
  });
  return [low, high];
}

/** For each stretch between two edges: how many owners have a value in it, its largest value, and whether one lies on its start. */
function tally(each: EachValue, edges: readonly number[]): { count: number; largest: number; hasStart: boolean }[] {
  const bins = edges.slice(1).map(() => ({ count: 0, largest: Number.NEGATIVE_INFINITY, hasStart: false, owner: -1 }));
  const [first, last] = [edges[0], edges[bins.length]];
  each((value, owner) => {
    if (!(value >= first && value < last)) return;
    // The edges are nearly even, so the guess is at most a little off.
    let at = Math.min(bins.length - 1, Math.floor(((value - first) / (last - first)) * bins.length));
    while (value < edges[at]) at--;
    while (value >= edges[at + 1]) at++;
    const bin = bins[at];
    if (bin.owner !== owner) bin.count++;
    bin.owner = owner;
    bin.largest = Math.max(bin.largest, value);
    bin.hasStart ||= value === edges[at];
  });
  return bins;
}

function roundWidth(least: number, unit = 1): number {
  const power = 10 ** Math.floor(Math.log10(least / unit));
  return (PLAIN_WIDTHS.find((width) => width * power * unit >= least) ?? 10) * power * unit;
}

/** Both bounds are inside a bar, as they are for `min` and `max`. */
export function numberBars(each: EachValue, areSeconds = false): Bar[] {
  const [low, high] = rangeOf(each);
  if (low > high) return [];
  let areWhole = !areSeconds;
  each((value) => (areWhole &&= Number.isInteger(value) || !Number.isFinite(value)));
  const least = Math.max((high - low) / (MAX_BARS - 2), areWhole || low === high ? 1 : 0, Math.abs(high) * 1e-12);
  const width =
    areSeconds && least >= 1
      ? (CLOCK_WIDTHS.find((each) => each >= least) ?? roundWidth(least, DAY))
      : roundWidth(least);
  const edgeAt = (index: number): number => Number((index * width).toPrecision(15));
  let first = Math.floor(low / width);
  if (edgeAt(first) > low) first--;
  const edges = [edgeAt(first)];
  while (edges[edges.length - 1] <= high) edges.push(edgeAt(first + edges.length));
  return tally(each, edges).map(({ count, largest }, at, bins) => {
    // A value on the next edge belongs to the next bar.
    const to = areWhole ? edges[at + 1] - 1 : bins[at + 1]?.hasStart ? Math.max(largest, edges[at]) : edges[at + 1];
    return { from: edges[at], to, count };
  });
}

/** `to` is the first day after a bar. */
export function calendarBars(each: EachValue, timezone?: string): { bars: Bar[]; unit: string } {
  const [[low, high], zone] = [rangeOf(each), timeZone(timezone)];
  const days = (high - low) / DAY / 1000;
  if (low > high) return { bars: [], unit: 'day' };
  const unit = days < MAX_BARS ? 'day' : days < MAX_BARS * 7 ? 'week' : days < MAX_BARS * 60 ? 'month' : 'year';
  const starts = unit === 'year' ? yearsOf(low, high, zone) : periodsOf(low, high + 62 * DAY * 1000, unit, zone);
  const edges = starts.slice(0, starts.findIndex(({ start }) => start > high) + 1);
  const bins = tally(
    each,
    edges.map(({ start }) => start),
  );
  return {
    bars: bins.map(({ count }, at) => ({ from: edges[at].label, to: edges[at + 1].label, count })),
    unit: unit === 'year' && days > MAX_BARS * 365 ? 'years' : unit,
  };
}

function yearsOf(low: number, high: number, zone: ReturnType<typeof timeZone>): { label: string; start: number }[] {
  const [first, last] = [low - DAY * 1000, high + DAY * 1000].map((time) => new Date(time).getUTCFullYear());
  const step = Math.ceil((last - first + 1) / MAX_BARS);
  return Array.from({ length: Math.ceil((last - first + 1) / step) + 1 }, (_, at) => {
    const day = new Date(new Date(0).setUTCFullYear(first + at * step));
    return { label: day.toISOString().slice(0, -14), start: Number(day) - zone(Number(day)) * 60_000 };
  });
}
