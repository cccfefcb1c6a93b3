const MOST_DENSE = 1 << 22;

/** Numbers the pairs of activities that occur, from 0. */
export class PairIndex {
  readonly pairs: [from: number, to: number][] = [];
  private readonly dense?: Int32Array;
  private readonly sparse = new Map<number, number>();

  constructor(private readonly activities: number) {
    if (activities ** 2 <= MOST_DENSE) this.dense = new Int32Array(activities ** 2).fill(-1);
  }

  /** The pair's number, or -1. */
  find(from: number, to: number): number {
    const key = from * this.activities + to;
    return this.dense ? this.dense[key] : (this.sparse.get(key) ?? -1);
  }

  add(from: number, to: number): number {
    const index = this.pairs.push([from, to]) - 1;
    if (this.dense) this.dense[from * this.activities + to] = index;
    else this.sparse.set(from * this.activities + to, index);
    return index;
  }
}
