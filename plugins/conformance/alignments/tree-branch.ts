// Aligns on a process tree in polynomial time, after Schwanen, Pakusa and van der Aalst, "A dynamic programming
// approach for alignments on process trees" (2024). No two branches of a parallel block share a label, so each faces
// only an interval of the events with its own labels. Sequences, choices and loops need no intervals: together they
// are a state machine, through which the events are swept once. A parallel block is one edge of that machine, and is
// solved only from those events before which reaching it has become cheaper. In a case of few deviations, those are few.
//
// A value is a cost less that of all events as log moves. So a log move changes nothing, and values only ever fall.
import type { Monitor } from 'sluice-pm/sdk';
import type { Parallel } from './tree-parallel.js';
import type { Workspace } from './tree-workspace.js';

/** A transition of the net. */
export interface Leaf {
  readonly transition: number;
  readonly logCost: number;
}

/** A way from one state of a branch to another: a leaf, a parallel block, or neither. */
export class Edge {
  /** The starts of the block that are still in the race: the value before each, and where its row stands. */
  readonly startValues: number[] = [];
  readonly startRows: number[] = [];
  readonly startEvents: number[] = [];
  readonly startTrails: number[] = [];
  starts = 0;
  /** The value before the latest start. */
  latest = 0;
  /** What the current event offers: the value after the edge, where in the block it began, and the way to there. */
  offer = 0;
  offerStart = 0;
  offerTrail = 0;

  constructor(
    readonly index: number,
    readonly from: number,
    readonly to: number,
    /** Of passing without any event. */
    readonly cost: number,
    readonly leaf: Leaf | undefined,
    readonly block: Parallel | undefined,
  ) {}
}

/** Stands for the start of an edge that takes no event. */
const IDLE = -1;
const NO_TRAIL = -1;
export const [ENTRY, EXIT] = [0, 1];
/** A sweep over more events than this lets the monitor interrupt. */
const LONG_SWEEP = 32;

/** The root of the tree or a child of a parallel block, as a state machine, with its share of the current trace. */
export class Branch {
  readonly edges: Edge[] = [];
  /** How many events it has. */
  size = 0;
  /** Event `i` has the hits from `firstHit[i]` up to `firstHit[i + 1]`. */
  private readonly firstHit = [0];
  private readonly hitEdges: Edge[] = [];
  /** For a leaf, the event's position in the trace; for a block, its number among the block's events. */
  private readonly hitEvents: number[] = [];
  /** By start, where its row stands in the workspace; -1 until it is needed. */
  private readonly rows = [-1];
  private readonly edgesFrom: Edge[][] = [[], []];
  private readonly blockEdges: Edge[] = [];
  private values = new Float64Array(0);
  /** For each state, the last link of the way to it. They are kept only while a way is being traced. */
  private trails = new Int32Array(0);
  private queued = new Uint8Array(0);
  private queue = new Int32Array(0);
  /** The values before any event. */
  private fresh = new Float64Array(0);
  /** The edges of a cheapest way without events, which are the same for every trace. */
  private idleWay: number[] = [];

  constructor(
    private readonly work: Workspace,
    private readonly monitor: Monitor,
  ) {}

  /** Of passing without any event. */
  get cost(): number {
    return this.fresh[EXIT];
  }

  /** States 0 and 1, the entry and the exit, are there from the start. */
  addState(): number {
    return this.edgesFrom.push([]) - 1;
  }

  addEdge(from: number, to: number, cost: number, leaf?: Leaf, block?: Parallel): Edge {
    const edge = new Edge(this.edges.length, from, to, cost, leaf, block);
    this.edges.push(edge);
    this.edgesFrom[from].push(edge);
    if (block) this.blockEdges.push(edge);
    return edge;
  }

  /** Call it once, after the last edge. */
  seal(): void {
    const states = this.edgesFrom.length;
    this.values = new Float64Array(states);
    this.trails = new Int32Array(states);
    this.queued = new Uint8Array(states);
    this.queue = new Int32Array(1 << (32 - Math.clz32(states)));
    this.startTracing();
    this.fresh = this.values.slice();
    this.idleWay = this.work.takeWay(this.trails[EXIT]);
  }

  /** Appends an event that these edges can take. Their blocks get it afterwards. */
  addEvent(edges: readonly Edge[], position: number): void {
    let hit = this.firstHit[this.size];
    for (let i = 0; i < edges.length; i++, hit++) {
      const { block } = edges[i];
      this.hitEdges[hit] = edges[i];
      this.hitEvents[hit] = block ? block.size : position;
    }
    this.firstHit[++this.size] = hit;
    this.rows[this.size] = -1;
  }

  clear(): void {
    this.size = 0;
    this.rows[0] = -1;
  }

  /** Where the value of the events from `start` up to `end` stands in the workspace, if `end` is added. */
  row(start: number): number {
    if (this.rows[start] < 0) {
      const { values, fresh, size, work } = this;
      if (size - start > LONG_SWEEP) this.monitor.checkpoint();
      const row = work.reserve(size - start + 1);
      for (let state = 0; state < values.length; state++) values[state] = fresh[state];
      this.forgetStarts();
      work.cells[row] = values[EXIT];
      for (let event = start; event < size; event++) {
        this.take(event, false);
        work.cells[row + event - start + 1] = values[EXIT];
      }
      this.rows[start] = row;
    }
    return this.rows[start] - start;
  }

  /** Writes down a cheapest way through some events, behind the match at `after`. Gives the position of the last match. */
  trace(start: number, end: number, after: number): number {
    const { work } = this;
    let way = this.idleWay;
    if (end > start) {
      this.startTracing();
      for (let event = start; event < end; event++) this.take(event, true);
      way = work.takeWay(this.trails[EXIT]);
    }
    let last = after;
    for (let i = way.length - 3; i >= 0; i -= 3) {
      const { leaf, block } = this.edges[way[i]];
      const first = way[i + 1];
      if (block) last = first === IDLE ? block.trace(0, 0, last) : block.trace(first, way[i + 2] + 1, last);
      else if (leaf) {
        if (first !== IDLE) last = first;
        work.write(leaf.transition, first !== IDLE, last);
      }
    }
    return last;
  }

  private startTracing(): void {
    const { values } = this;
    for (let state = 0; state < values.length; state++) values[state] = Number.POSITIVE_INFINITY;
    values[ENTRY] = 0;
    this.trails[ENTRY] = NO_TRAIL;
    this.forgetStarts();
    this.spread(ENTRY, true);
  }

  private forgetStarts(): void {
    const { blockEdges } = this;
    for (let i = 0; i < blockEdges.length; i++) {
      blockEdges[i].starts = 0;
      blockEdges[i].latest = Number.POSITIVE_INFINITY;
    }
  }

  /** All offers are made before any is taken, so that two edges with one label do not both get the event. */
  private take(event: number, isTracing: boolean): void {
    const { values, trails, hitEdges, hitEvents } = this;
    const first = this.firstHit[event];
    const end = this.firstHit[event + 1];
    for (let hit = first; hit < end; hit++) {
      const edge = hitEdges[hit];
      if (edge.block) this.offerBlock(edge, edge.block, hitEvents[hit]);
      else if (edge.leaf) {
        edge.offer = values[edge.from] - edge.leaf.logCost;
        edge.offerStart = hitEvents[hit];
        edge.offerTrail = trails[edge.from];
      }
    }
    for (let hit = first; hit < end; hit++) {
      const edge = hitEdges[hit];
      if (edge.offer >= values[edge.to]) continue;
      values[edge.to] = edge.offer;
      if (isTracing) trails[edge.to] = this.work.link(edge.index, edge.offerStart, hitEvents[hit], edge.offerTrail);
      this.spread(edge.to, isTracing);
    }
  }

  private offerBlock(edge: Edge, block: Parallel, event: number): void {
    const { startValues, startRows, startEvents, startTrails } = edge;
    const before = this.values[edge.from];
    // An earlier start has more events to choose from, so a later one is of use only if it is cheaper to reach.
    if (before < edge.latest) {
      edge.latest = before;
      startValues[edge.starts] = before;
      startRows[edge.starts] = block.row(event);
      startEvents[edge.starts] = event;
      startTrails[edge.starts++] = this.trails[edge.from];
    }
    const { cells } = this.work;
    let best = this.values[edge.to];
    let kept = 0;
    for (let i = 0; i < edge.starts; i++) {
      const value = startValues[i] + cells[startRows[i] + event + 1];
      if (value < best) {
        best = value;
        edge.offerStart = startEvents[i];
        edge.offerTrail = startTrails[i];
      }
      // A start leaves the race when not even all the events to come can make it the best.
      if (startValues[i] + cells[startRows[i] + block.size] >= best) continue;
      if (kept < i) {
        startValues[kept] = startValues[i];
        startRows[kept] = startRows[i];
        startEvents[kept] = startEvents[i];
        startTrails[kept] = startTrails[i];
      }
      kept++;
    }
    edge.starts = kept;
    edge.offer = best;
  }

  /** Follows edges without events from a state, for as long as they lower a value. */
  private spread(source: number, isTracing: boolean): void {
    const { values, trails, edgesFrom, queue, queued } = this;
    const mask = queue.length - 1;
    queue[0] = source;
    for (let head = 0, tail = 1; head !== tail; head = (head + 1) & mask) {
      const state = queue[head];
      const edges = edgesFrom[state];
      queued[state] = 0;
      for (let i = 0; i < edges.length; i++) {
        const { to, cost, index } = edges[i];
        if (values[state] + cost >= values[to]) continue;
        values[to] = values[state] + cost;
        if (isTracing) trails[to] = this.work.link(index, IDLE, IDLE, trails[state]);
        if (queued[to] === 1) continue;
        queued[to] = 1;
        queue[tail] = to;
        tail = (tail + 1) & mask;
      }
    }
  }
}
