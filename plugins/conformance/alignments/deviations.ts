import type { Transition } from 'sluice-pm/sdk';
import type { Alignment, Alignments } from './alignments.js';
import { LOG_STEP } from './problem.js';

/** How often cases follow, skip and insert one activity. */
export interface ActivityDeviations {
  readonly activity: string;
  /** Synchronous moves. */
  readonly matched: number;
  /** Model moves: the model needed it, and the case lacks it. */
  readonly skipped: number;
  /** Log moves: the case has it where the model allows none. */
  readonly inserted: number;
  /** The cases that skip or insert it. */
  readonly cases: number;
}

/** Where the cases of a log deviate. */
export interface Deviations {
  /** Every activity that has a move, most deviations first. */
  readonly activities: readonly ActivityDeviations[];
  /** By transition index. */
  readonly matched: readonly number[];
  readonly skipped: readonly number[];
}

type Row = { -readonly [Key in keyof ActivityDeviations]: ActivityDeviations[Key] };

/** A report asks several times. */
const knownCounts = new WeakMap<Alignments, Deviations & { readonly firings: readonly number[] }>();

/** Counts the moves of all cases, by activity and by transition. */
export function countDeviations(alignments: Alignments): Deviations {
  const { activities, matched, skipped } = countMoves(alignments);
  return { activities: [...activities], matched: [...matched], skipped: [...skipped] };
}

/** By transition index, silent ones too. */
export function countFirings(alignments: Alignments): readonly number[] {
  return countMoves(alignments).firings;
}

function countMoves(alignments: Alignments) {
  const known = knownCounts.get(alignments);
  if (known) return known;
  const counter = new MoveCounter(alignments);
  for (const { variant, diagnosis } of alignments.traces()) counter.add(variant.codes, diagnosis.steps, variant.cases);
  const counts = counter.totals();
  knownCounts.set(alignments, counts);
  return counts;
}

/** Numbers the moves: those of the net by their `Step`, and after them a log move for each of the log's activities. */
class MoveCounter {
  private readonly transitions: readonly Transition[];
  private readonly firstLogMove: number;
  /** By move, its activity; `null` if it is silent. */
  private readonly activities: readonly (string | null)[];
  /** By move, the number of its activity if it is a deviation, or else -1. */
  private readonly deviates: Int32Array;
  private readonly uses: Float64Array;
  /** The moves in order of first appearance, which settles ties. */
  private readonly met: number[] = [];
  /** By the number of an activity, the cases that deviate at it, and the last trace that did. */
  private readonly deviatingCases: Float64Array;
  private readonly lastTrace: Int32Array;
  private readonly numbers: ReadonlyMap<string | null, number>;
  private trace = 0;

  constructor({ net, log }: Alignments) {
    this.transitions = net.transitions;
    this.firstLogMove = 2 * net.transitions.length;
    this.activities = [...net.transitions.flatMap(({ label }) => [label, label]), ...log.activities];
    this.numbers = new Map(this.activities.map((activity, move) => [activity, move]));
    this.deviates = Int32Array.from(this.activities, (activity, move) =>
      activity === null || this.kindOf(move) === 'matched' ? -1 : (this.numbers.get(activity) as number),
    );
    this.uses = new Float64Array(this.activities.length);
    this.deviatingCases = new Float64Array(this.activities.length);
    this.lastTrace = new Int32Array(this.activities.length);
  }

  add(codes: Int32Array, steps: Alignment['steps'], cases: number): void {
    const { uses, deviates, lastTrace, firstLogMove } = this;
    const trace = ++this.trace;
    for (let at = 0, position = 0; at < steps.length; at++) {
      const step = steps[at];
      const move = step === LOG_STEP ? firstLogMove + codes[position] : step;
      position += step & 1;
      if (uses[move] === 0) this.met.push(move);
      uses[move] += cases;
      const activity = deviates[move];
      if (activity < 0 || lastTrace[activity] === trace) continue;
      lastTrace[activity] = trace;
      this.deviatingCases[activity] += cases;
    }
  }

  totals(): Deviations & { readonly firings: readonly number[] } {
    const { transitions, uses } = this;
    const rows = new Map<string, Row>();
    for (const move of this.met) {
      const activity = this.activities[move];
      if (activity === null) continue;
      const cases = this.deviatingCases[this.numbers.get(activity) as number];
      const row = rows.get(activity) ?? { activity, matched: 0, skipped: 0, inserted: 0, cases };
      row[this.kindOf(move)] += uses[move];
      rows.set(activity, row);
    }
    return {
      activities: [...rows.values()].sort((a, b) => b.skipped + b.inserted - a.skipped - a.inserted),
      matched: transitions.map(({ index }) => uses[2 * index + 1]),
      skipped: transitions.map(({ index, label }) => (label === null ? 0 : uses[2 * index])),
      firings: transitions.map(({ index }) => uses[2 * index] + uses[2 * index + 1]),
    };
  }

  private kindOf(move: number): 'matched' | 'skipped' | 'inserted' {
    return move >= this.firstLogMove ? 'inserted' : move & 1 ? 'matched' : 'skipped';
  }
}
