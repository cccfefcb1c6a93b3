import { BulkArray } from '../plugin/bulk/bulk-array.js';

/** Some durations in a few figures, in seconds. Nine in ten are at most `p90`. All are `null` if there are none. */
export type Spread = Readonly<Record<'mean' | 'median' | 'p90' | 'p95' | 'total', number | null>>;

const PAGE = 8192;
const ONE_PAGE = new ArrayBuffer(PAGE * Float64Array.BYTES_PER_ELEMENT);
let room: WeakRef<Float64Array> | undefined;

/** One array serves a large log's edges in turn. An array each would be more garbage than a memory budget has room for. */
function roomFor(length: number): Float64Array {
  const known = room?.deref();
  if (known && known.length >= length) return known.subarray(0, length);
  const values = new Float64Array(length);
  room = new WeakRef(values);
  return values;
}

/** Collects durations for exact percentiles. Full pages go to disk when memory is short. */
export class Durations {
  private readonly pages: BulkArray[] = [];
  private open = new Float64Array(8);
  private used = 0;
  // Not 0, which V8 would store as an integer, and at the first fraction throw away the code that it had compiled.
  private total = -0;

  /** NaN is left out. */
  add(seconds: number): void {
    if (Number.isNaN(seconds)) return;
    this.total += seconds;
    if (this.used === this.open.length) this.makeRoom();
    this.open[this.used++] = seconds;
  }

  spread(): Spread {
    const values = roomFor(this.pages.length * PAGE + this.used);
    if (values.length === 0) return { mean: null, median: null, p90: null, p95: null, total: null };
    for (const [at, page] of this.pages.entries()) values.set(page.read(ONE_PAGE), at * PAGE);
    values.set(this.open.subarray(0, this.used), this.pages.length * PAGE);
    const [median, p90, p95] = quantilesInPlace(values, [0.5, 0.9, 0.95]);
    return { mean: this.total / values.length, median, p90, p95, total: this.total + 0 };
  }

  private makeRoom(): void {
    if (this.used === PAGE) {
      this.pages.push(BulkArray.of(this.open));
      this.used = 0;
      return;
    }
    const wider = new Float64Array(this.used * 4);
    wider.set(this.open);
    this.open = wider;
  }
}

/** The quantiles at some ascending shares, by linear interpolation. NaN is left out, and is what no values give. */
export function quantiles(values: Float64Array, shares: readonly number[]): number[] {
  const known = new Float64Array(values.length);
  let length = 0;
  for (let at = 0; at < values.length; at++) if (!Number.isNaN(values[at])) known[length++] = values[at];
  return quantilesInPlace(known.subarray(0, length), shares);
}

function quantilesInPlace(values: Float64Array, shares: readonly number[]): number[] {
  let settled = 0;
  const valueAt = (rank: number): number => {
    if (rank >= settled) select(values, settled, rank);
    settled = Math.max(settled, rank + 1);
    return values[rank];
  };
  return shares.map((share) => {
    const position = (values.length - 1) * share;
    const below = valueAt(Math.floor(position));
    return below + (valueAt(Math.ceil(position)) - below) * (position % 1);
  });
}

/** Hoare's FIND (1961): puts the value of a rank in its place, with none greater before it and none less after. */
function select(values: Float64Array, from: number, rank: number): void {
  let low = from;
  let high = values.length - 1;
  // A small stretch is sorted, and so is one whose pivots keep being bad.
  for (let rounds = 0; high - low > 32 && rounds < 64; rounds++) {
    const right = partition(values, low, high);
    if (rank <= right) high = right;
    else low = right + 1;
  }
  values.subarray(low, high + 1).sort();
}

/** Gives a place from `low` up to `high`, such that no value up to it is greater than any after it. */
function partition(values: Float64Array, low: number, high: number): number {
  const pivot = values[(low + high) >>> 1];
  for (let left = low, right = high; ; left++, right--) {
    while (values[left] < pivot) left++;
    while (values[right] > pivot) right--;
    if (left >= right) return right;
    const value = values[left];
    values[left] = values[right];
    values[right] = value;
  }
}
