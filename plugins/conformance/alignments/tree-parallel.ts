import type { Branch } from './tree-branch.js';
import type { Workspace } from './tree-workspace.js';

/** Branches side by side, with their share of the current trace. Its methods are those of a branch. */
export class Parallel {
  size = 0;
  /** For each event, its branch. */
  private readonly owners: number[] = [];
  private readonly rows: number[] = [];
  /** For each branch, a count of its events, or a place in its row. */
  private readonly marks: Int32Array;

  constructor(
    private readonly branches: readonly Branch[],
    private readonly work: Workspace,
  ) {
    this.marks = new Int32Array(branches.length * 2);
  }

  addEvent(branch: number): void {
    this.owners[this.size] = branch;
    this.rows[this.size++] = -1;
  }

  clear(): void {
    this.size = 0;
  }

  row(start: number): number {
    if (this.rows[start] < 0) {
      const { branches, owners, marks, size, work } = this;
      let value = 0;
      this.countEvents(start, 0);
      for (let i = 0; i < branches.length; i++) {
        if (marks[i] < branches[i].size) marks[i] += branches[i].row(marks[i]);
        value += branches[i].cost;
      }
      const row = work.reserve(size - start + 1);
      const { cells } = work;
      cells[row] = value;
      for (let event = start; event < size; event++) {
        const cell = marks[owners[event]]++;
        value += cells[cell + 1] - cells[cell];
        cells[row + event - start + 1] = value;
      }
      this.rows[start] = row;
    }
    return this.rows[start] - start;
  }

  trace(start: number, end: number, after: number): number {
    const { branches, marks } = this;
    this.countEvents(start, 0);
    this.countEvents(end, branches.length);
    let last = after;
    for (let i = 0; i < branches.length; i++)
      last = Math.max(last, branches[i].trace(marks[i], marks[branches.length + i], after));
    return last;
  }

  /** How many events each branch has before `end`, into the marks from `first` on. */
  private countEvents(end: number, first: number): void {
    const { marks, owners } = this;
    for (let i = 0; i < this.branches.length; i++) marks[first + i] = 0;
    for (let event = 0; event < end; event++) marks[first + owners[event]]++;
  }
}
