import { LOG_STEP, modelStep, type Step, syncStep } from './problem.js';

/** The memory that all blocks of a tree share, and use again for each trace. */
export class Workspace {
  /** Rows of values, end to end. It is replaced when it grows. */
  cells = new Float64Array(1 << 12);
  private usedCells = 0;
  /** Four numbers for each link of a way: an edge, its first and last event, and the link before. */
  private links = new Int32Array(1 << 10);
  private usedLinks = 0;
  /** The steps so far, as one list for each position in the trace: the match there, and what comes behind it. */
  private readonly written: Step[] = [];
  private readonly nextWritten: number[] = [];
  private readonly firstAt: number[] = [];
  private readonly lastAt: number[] = [];
  private count = 0;

  clear(events: number): void {
    this.usedCells = 0;
    this.count = 0;
    for (let list = 0; list <= events; list++) this.firstAt[list] = this.lastAt[list] = -1;
  }

  /** Gives the first of so many free cells. */
  reserve(count: number): number {
    this.usedCells += count;
    if (this.usedCells > this.cells.length) {
      const grown = new Float64Array(this.usedCells * 2);
      grown.set(this.cells);
      this.cells = grown;
    }
    return this.usedCells - count;
  }

  link(edge: number, first: number, last: number, before: number): number {
    const link = this.usedLinks;
    if (link === this.links.length) {
      const grown = new Int32Array(link * 2);
      grown.set(this.links);
      this.links = grown;
    }
    const { links } = this;
    links[link] = edge;
    links[link + 1] = first;
    links[link + 2] = last;
    links[link + 3] = before;
    this.usedLinks += 4;
    return link;
  }

  /** The edge and the two events of each link, from the last link to the first. All links are free again afterwards. */
  takeWay(last: number): number[] {
    const { links } = this;
    const way: number[] = [];
    for (let link = last; link >= 0; link = links[link + 3]) way.push(links[link], links[link + 1], links[link + 2]);
    this.usedLinks = 0;
    return way;
  }

  /** Notes a match at a position, or a model move behind it. Position -1 is before the trace. */
  write(transition: number, isMatch: boolean, position: number): void {
    const at = this.count++;
    const last = this.lastAt[position + 1];
    this.written[at] = isMatch ? syncStep(transition) : modelStep(transition);
    this.nextWritten[at] = -1;
    if (last < 0) this.firstAt[position + 1] = at;
    else this.nextWritten[last] = at;
    this.lastAt[position + 1] = at;
  }

  /** What was written, in the order of the trace, with a log move for each event that has no match. */
  steps(events: number): Step[] {
    const { written, nextWritten, firstAt } = this;
    const steps: Step[] = [];
    for (let list = 0; list <= events; list++) {
      if (list > 0 && firstAt[list] < 0) steps.push(LOG_STEP);
      for (let at = firstAt[list]; at >= 0; at = nextWritten[at]) steps.push(written[at]);
    }
    return steps;
  }
}
