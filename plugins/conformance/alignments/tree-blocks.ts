// Aligns on a process tree whose labels are unique, in polynomial time: Schwanen, Pakusa and van der Aalst,
// "A dynamic programming approach for alignments on process trees" (2024). Every event belongs to one child of each
// operator, so a block only ever faces an interval of the trace's events with its own labels.
import type { Monitor, ProcessTree } from 'sluice-pm/sdk';

/** A visible step of the model, matched with the event at `position`, or with none if that is -1. */
export interface Pick {
  readonly label: string;
  readonly position: number;
}

/** What the aligner needs to know of a label: its activity in the log (or -1), and its two costs. */
export type Prices = (label: string) => { activity: number; logCost: number; modelCost: number };

/** A subtree with its share of the current trace. Intervals count the events of that share, from `i` up to `j`. */
export abstract class Block {
  /** For each position in the parent's share, how many of this block's events come before it. */
  rank: number[] = [];

  constructor(readonly activities: ReadonlySet<number>) {}

  abstract load(trace: Int32Array, positions: readonly number[]): void;
  /** The least cost of the interval, less what it would cost as log moves alone. */
  abstract value(i: number, j: number): number;
  abstract picks(i: number, j: number): Pick[];
}

export function blockOf(tree: ProcessTree, prices: Prices, monitor: Monitor): Block {
  return tree.reduce<Block>(({ operator, label }, children) => {
    if (operator === null)
      return new Leaf(label, label === null ? { activity: -1, logCost: 0, modelCost: 0 } : prices(label));
    if (operator === 'parallel') return new Parallel(children);
    return operator === 'choice' ? new Choice(children) : new Chain(children, operator === 'loop', monitor);
  });
}

class Leaf extends Block {
  private positions: readonly number[] = [];

  constructor(
    private readonly label: string | null,
    private readonly price: ReturnType<Prices>,
  ) {
    super(new Set(price.activity < 0 ? [] : [price.activity]));
  }

  load(_: Int32Array, positions: readonly number[]): void {
    this.positions = positions;
  }

  value(i: number, j: number): number {
    return j > i ? -this.price.logCost : this.price.modelCost;
  }

  picks(i: number, j: number): Pick[] {
    return this.label === null ? [] : [{ label: this.label, position: j > i ? this.positions[i] : -1 }];
  }
}

abstract class Operator extends Block {
  protected size = 0;
  private known: number[][] = [];

  constructor(protected readonly children: readonly Block[]) {
    super(new Set(children.flatMap(({ activities }) => [...activities])));
  }

  load(trace: Int32Array, positions: readonly number[]): void {
    this.size = positions.length;
    this.known = [];
    for (const child of this.children) {
      const own: number[] = [];
      child.rank = [0];
      for (const position of positions) {
        if (child.activities.has(trace[position])) own.push(position);
        child.rank.push(own.length);
      }
      child.load(trace, own);
    }
  }

  value(i: number, j: number): number {
    const from = i === j ? 0 : i;
    this.known[from] ??= new Array(this.size - from + 1);
    this.known[from][j - i] ??= this.compute(from, from + j - i);
    return this.known[from][j - i];
  }

  protected abstract compute(i: number, j: number): number;
}

const valueIn = (child: Block, i: number, j: number) => child.value(child.rank[i], child.rank[j]);
const picksIn = (child: Block, i: number, j: number) => child.picks(child.rank[i], child.rank[j]);

class Choice extends Operator {
  protected compute(i: number, j: number): number {
    return this.children.reduce((least, child) => Math.min(least, valueIn(child, i, j)), Number.POSITIVE_INFINITY);
  }

  picks(i: number, j: number): Pick[] {
    return picksIn(
      this.children.reduce((a, b) => (valueIn(b, i, j) < valueIn(a, i, j) ? b : a)),
      i,
      j,
    );
  }
}

class Parallel extends Operator {
  protected compute(i: number, j: number): number {
    return this.children.reduce((sum, child) => sum + valueIn(child, i, j), 0);
  }

  /** The branches merge in the order of the trace; a skipped step stays behind the match before it. */
  picks(i: number, j: number): Pick[] {
    const keyed = this.children.flatMap((child) => {
      let key = -1;
      return picksIn(child, i, j).map((pick) => {
        key = Math.max(key, pick.position);
        return { pick, key };
      });
    });
    return keyed.sort((a, b) => a.key - b.key).map(({ pick }) => pick);
  }
}

/** For one start, by stage and position: the least value, and the child and position that it came by. */
interface Row {
  readonly values: Float64Array;
  readonly via: Int32Array;
  readonly cuts: Int32Array;
}

/** A sequence or a loop: a shortest path through stages, where each child leads from one stage to another. */
class Chain extends Operator {
  private rows: Row[] = [];
  private readonly last: number;

  constructor(
    children: readonly Block[],
    private readonly isLoop: boolean,
    private readonly monitor: Monitor,
  ) {
    super(children);
    this.last = isLoop ? 1 : children.length;
  }

  override load(trace: Int32Array, positions: readonly number[]): void {
    super.load(trace, positions);
    this.rows = [];
  }

  protected compute(i: number, j: number): number {
    return this.row(i).values[(j - i) * (this.last + 1) + this.last];
  }

  picks(i: number, j: number): Pick[] {
    const { via, cuts } = this.row(i);
    const parts: Pick[][] = [];
    for (let end = j, cell = (j - i) * (this.last + 1) + this.last; via[cell] >= 0; ) {
      const [child, start] = [via[cell], cuts[cell]];
      parts.push(picksIn(this.children[child], start, end));
      cell = (start - i) * (this.last + 1) + this.stageBefore(child);
      end = start;
    }
    return parts.reverse().flat();
  }

  private stageBefore(child: number): number {
    return this.isLoop ? Math.min(child, 1) : child;
  }

  private row(i: number): Row {
    if (this.rows[i]) return this.rows[i];
    if (this.size > 32) this.monitor.checkpoint();
    const { children, size, isLoop } = this;
    const stages = this.last + 1;
    const cells = (size - i + 1) * stages;
    const row = {
      values: new Float64Array(cells).fill(Number.POSITIVE_INFINITY),
      via: new Int32Array(cells).fill(-1),
      cuts: new Int32Array(cells),
    };
    const { values, via, cuts } = row;
    const starts = children.map((): number[] => []);
    const relax = (child: number, start: number, j: number) => {
      const value = values[(start - i) * stages + this.stageBefore(child)] + valueIn(children[child], start, j);
      const cell = (j - i) * stages + (isLoop && child > 0 ? 0 : child + 1);
      if (value >= values[cell]) return;
      values[cell] = value;
      via[cell] = child;
      cuts[cell] = start;
    };
    for (let j = i; j <= size; j++) {
      values[(j - i) * stages] = 0;
      // A child either starts at an event of its own, or gets none.
      for (let child = 0; child < children.length; child++) {
        if (j > i && children[child].rank[j] > children[child].rank[j - 1]) starts[child].push(j - 1);
        for (let k = 0; k < starts[child].length; k++) relax(child, starts[child][k], j);
      }
      for (let child = 0; child < children.length; child++) relax(child, j, j);
    }
    this.rows[i] = row;
    return row;
  }
}
