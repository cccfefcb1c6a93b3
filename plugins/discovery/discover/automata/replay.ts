// Aligns a log on an automaton, and notes on the way what each edge is worth and which new edges would pay.
// It is many times quicker than aligning on the net, which lets a search try hundreds of automata.

import { reversed } from 'sluice-pm/experimental';
import type { Sublog } from 'sluice-pm/plugins/inductive';
import { type Automaton, END, edgeCount, successorsOf } from './automaton.js';

/** The sums from which fitness (1 − deviations / worst) and precision (used / allowed) follow. */
export interface Totals {
  readonly deviations: number;
  readonly worst: number;
  readonly allowed: number;
  readonly used: number;
  /** How often a case could have ended, which precision does not count. */
  readonly exits: number;
  readonly edges: number;
}

/** A node of the prefix tree of the aligned traces. */
export interface Prefix {
  readonly state: number;
  readonly label: number;
  readonly sibling: Prefix | undefined;
  child: Prefix | undefined;
  /** The cases that get here, and those of them that end here. */
  cases: number;
  ending: number;
}

/** What the alignments tell of one activity, or of the end, in one state. */
export interface Evidence {
  /** How often the edge is taken, and how many more deviations there would be without it. */
  taken: number;
  loss: number;
  /** The states to which such an edge could lead, and the deviations that it would save by leading there. */
  readonly targets: readonly number[];
  readonly savings: Float64Array;
  /** Where the log does the activity and the automaton lacks the edge. */
  readonly wanted: Set<Prefix>;
}

const FAR = 1 << 29;

export class Replay {
  readonly totals: Totals;
  readonly prefixes: Prefix[] = [];
  /** By state, then by label. */
  readonly evidence: Map<number, Evidence>[];
  private readonly size: number;
  private readonly successors: number[][];
  private readonly labels: number[][];
  private readonly predecessors: readonly (readonly number[])[];
  /** For each activity, the source and the target of each of its edges. */
  private readonly edgesOf: number[][];
  private readonly targetsOf: number[][];
  /** `rest[i * size + s]`: the least cost, from state s, of the last i events, less i. So a row starts as a copy. */
  private readonly rest: Int32Array;
  private readonly queue: Int32Array;

  constructor(
    readonly automaton: Automaton,
    { names, events, offsets, counts, empty }: Sublog,
  ) {
    this.size = automaton.length;
    this.evidence = automaton.map(() => new Map());
    this.successors = successorsOf(automaton);
    this.labels = automaton.map(({ edges }) => [...edges.keys()].filter((label) => label !== END));
    this.predecessors = reversed(this.successors);
    this.edgesOf = names.map(() => []);
    for (const [state, labels] of this.labels.entries())
      for (const [at, label] of labels.entries()) this.edgesOf[label].push(state, this.successors[state][at]);
    this.targetsOf = this.edgesOf.map((pairs) => [...new Set(pairs.filter((_, at) => at % 2 === 1))]);
    const longest = counts.reduce((most, _, trace) => Math.max(most, offsets[trace + 1] - offsets[trace]), 0);
    this.rest = new Int32Array((longest + 1) * this.size);
    this.queue = new Int32Array(2 * this.size);
    this.fillLastRow();
    this.prefixes.push({ state: 0, label: END, sibling: undefined, child: undefined, cases: 0, ending: 0 });
    let [deviations, worst] = [0, 0];
    for (const [index, cases] of [...counts, empty].entries()) {
      if (cases === 0) continue;
      const trace = events.subarray(offsets[index], offsets[index + 1] ?? offsets[index]);
      this.fillRows(trace);
      this.walk(trace, cases);
      deviations += cases * (this.rest[trace.length * this.size] + trace.length);
      worst += cases * (this.rest[0] + trace.length);
    }
    this.totals = { deviations, worst, ...this.choices(), edges: edgeCount(automaton) };
  }

  private fillLastRow(): void {
    const { rest, size } = this;
    const pending = [...this.automaton.keys()].filter((state) => this.automaton[state].edges.has(END));
    rest.fill(FAR, 0, size);
    for (const state of pending) rest[state] = 0;
    for (const state of pending) {
      for (const before of this.predecessors[state]) {
        if (rest[before] < FAR) continue;
        rest[before] = rest[state] + 1;
        pending.push(before);
      }
    }
  }

  /** One more event lowers a state's entry by at most 2, so a state joins the queue at most twice. */
  private fillRows(trace: Int32Array): void {
    const { rest, size, queue, predecessors } = this;
    for (let left = 1; left <= trace.length; left++) {
      const row = left * size;
      rest.copyWithin(row, row - size, row);
      const pairs = this.edgesOf[trace[trace.length - left]];
      let waiting = 0;
      for (let at = 0; at < pairs.length; at += 2) {
        const cost = rest[row - size + pairs[at + 1]] - 1;
        if (cost >= rest[row + pairs[at]]) continue;
        rest[row + pairs[at]] = cost;
        queue[waiting++] = pairs[at];
      }
      for (let head = 0; head < waiting; head++) {
        const cost = rest[row + queue[head]] + 1;
        const sources = predecessors[queue[head]];
        for (let at = 0; at < sources.length; at++) {
          if (cost >= rest[row + sources[at]]) continue;
          rest[row + sources[at]] = cost;
          queue[waiting++] = sources[at];
        }
      }
    }
  }

  /** Follows one optimal alignment. It prefers a match, then leaving the event out, then a move on the model. */
  private walk(trace: Int32Array, cases: number): void {
    const { rest, size, automaton } = this;
    let prefix = this.prefixes[0];
    prefix.cases += cases;
    for (let left = trace.length, isNewEvent = true; ; ) {
      const { state } = prefix;
      const row = left * size;
      const label = left > 0 ? trace[trace.length - left] : END;
      const target = automaton[state].edges.get(label);
      if (isNewEvent) this.noteSavings(prefix, label, target, row, cases);
      if (target === END) {
        this.noteUse(state, END, row, cases);
        prefix.ending += cases;
        return;
      }
      isNewEvent = true;
      if (target !== undefined && rest[row - size + target] - 1 === rest[row + state]) {
        this.noteUse(state, label, row, cases);
        prefix = this.extend(prefix, label, target, cases);
        left--;
      } else if (left > 0 && rest[row - size + state] === rest[row + state]) left--;
      else {
        const at = this.successors[state].findIndex((next) => rest[row + next] + 1 === rest[row + state]);
        this.noteUse(state, this.labels[state][at], row, cases);
        prefix = this.extend(prefix, this.labels[state][at], this.successors[state][at], cases);
        isNewEvent = false;
      }
    }
  }

  private extend(parent: Prefix, label: number, state: number, cases: number): Prefix {
    let child = parent.child;
    while (child && child.label !== label) child = child.sibling;
    if (!child) {
      child = { state, label, sibling: parent.child, child: undefined, cases: 0, ending: 0 };
      parent.child = child;
      this.prefixes.push(child);
    }
    child.cases += cases;
    return child;
  }

  private evidenceOf(state: number, label: number): Evidence {
    let evidence = this.evidence[state].get(label);
    if (!evidence) {
      const targets = label === END ? [END] : [...new Set([...this.targetsOf[label], state])];
      evidence = { taken: 0, loss: 0, targets, savings: new Float64Array(targets.length), wanted: new Set() };
      this.evidence[state].set(label, evidence);
    }
    return evidence;
  }

  /** The loss is that of the best other first move. It is too low where that move only leads back to this edge. */
  private noteUse(state: number, label: number, row: number, cases: number): void {
    const { rest } = this;
    const [labels, successors] = [this.labels[state], this.successors[state]];
    let other = row > 0 ? rest[row - this.size + state] : FAR;
    for (let at = 0; at < labels.length; at++)
      if (labels[at] !== label) other = Math.min(other, rest[row + successors[at]] + 1);
    const evidence = this.evidenceOf(state, label);
    evidence.taken += cases;
    evidence.loss += cases * Math.min(other - rest[row + state], 10);
  }

  private noteSavings(prefix: Prefix, label: number, target: number | undefined, row: number, cases: number): void {
    const { rest, size } = this;
    const { targets, savings, wanted } = this.evidenceOf(prefix.state, label);
    // A new edge need not be taken where it does not help, but an edge that is bent replaces the one that did.
    const least = target === undefined ? 0 : -2;
    for (let at = 0; at < targets.length; at++) {
      const after = label === END ? 0 : rest[row - size + targets[at]] - 1;
      savings[at] += cases * Math.max(least, rest[row + prefix.state] - after);
    }
    if (target === undefined) wanted.add(prefix);
  }

  private choices(): Pick<Totals, 'allowed' | 'used' | 'exits'> {
    let [allowed, used, exits] = [0, 0, 0];
    for (const { state, cases, ending, child } of this.prefixes) {
      allowed += (cases - ending) * this.labels[state].length;
      for (let next = child; next; next = next.sibling) used += cases - ending;
      if (this.automaton[state].edges.has(END)) exits += cases;
    }
    return { allowed, used, exits };
  }
}
