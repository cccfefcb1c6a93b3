import type { Alignments } from './alignments.js';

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

/** Counts the moves of all cases, by activity and by transition. */
export function countDeviations(alignments: Alignments): Deviations {
  const [matched, skipped] = [alignments.net.transitions.map(() => 0), alignments.net.transitions.map(() => 0)];
  const rows = new Map<
    string,
    { activity: string; matched: number; skipped: number; inserted: number; cases: number }
  >();
  for (const trace of alignments.traces()) {
    const { cases } = trace.variant;
    const deviating = new Set<string>();
    for (const { kind, activity, transition } of alignments.moves(trace)) {
      if (activity === null) continue;
      const row = rows.get(activity) ?? { activity, matched: 0, skipped: 0, inserted: 0, cases: 0 };
      rows.set(activity, row);
      row[kind === 'sync' ? 'matched' : kind === 'model' ? 'skipped' : 'inserted'] += cases;
      if (transition) (kind === 'sync' ? matched : skipped)[transition.index] += cases;
      if (kind === 'sync' || deviating.has(activity)) continue;
      deviating.add(activity);
      row.cases += cases;
    }
  }
  const activities = [...rows.values()].sort((a, b) => b.skipped + b.inserted - a.skipped - a.inserted);
  return { activities, matched, skipped };
}
