import type { Alignments } from './alignments.js';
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
  const { transitions } = alignments.net;
  const [matched, skipped, firings] = [0, 0, 0].map(() => transitions.map(() => 0));
  const rows = new Map<string, Row>();
  for (const { variant, diagnosis } of alignments.traces()) {
    const { cases } = variant;
    const { steps } = diagnosis;
    const deviating = new Set<Row>();
    for (let at = 0, position = 0; at < steps.length; position += steps[at++] & 1) {
      const step = steps[at];
      if (step !== LOG_STEP) firings[step >> 1] += cases;
      const activity = step === LOG_STEP ? variant.activities[position] : transitions[step >> 1].label;
      if (activity === null) continue;
      let row = rows.get(activity);
      if (!row) {
        row = { activity, matched: 0, skipped: 0, inserted: 0, cases: 0 };
        rows.set(activity, row);
      }
      if (step === LOG_STEP) row.inserted += cases;
      else if (step & 1) {
        row.matched += cases;
        matched[step >> 1] += cases;
        continue;
      } else {
        row.skipped += cases;
        skipped[step >> 1] += cases;
      }
      if (!deviating.has(row)) row.cases += cases;
      deviating.add(row);
    }
  }
  const activities = [...rows.values()].sort((a, b) => b.skipped + b.inserted - a.skipped - a.inserted);
  const counts = { activities, matched, skipped, firings };
  knownCounts.set(alignments, counts);
  return counts;
}
