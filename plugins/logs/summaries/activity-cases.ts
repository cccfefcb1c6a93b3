import { executionsOf } from 'sluice-pm/experimental';
import { type EventLog, Keys } from 'sluice-pm/sdk';

/** How many cases each filter on an activity keeps. */
export interface ActivityCases {
  having: number;
  /** It is only an upper bound unless `isExact`. */
  repeating: number;
  isExact: boolean;
  /** Those that have another activity too, and so are left when its events are removed. */
  outlasting: number;
}

/** Telling completions from other events takes two more passes, which a click on a larger log should not wait for. */
const MAX_EVENTS_TO_COUNT = 500_000;

/** The map asks again at every move of a slider. */
const known = new WeakMap<EventLog, ReadonlyMap<string, ActivityCases>>();

export function activityCases(log: EventLog): ReadonlyMap<string, ActivityCases> {
  const counts = known.get(log) ?? countCases(log);
  known.set(log, counts);
  return counts;
}

function countCases(log: EventLog): Map<string, ActivityCases> {
  const variants = log.variants().filter(({ codes }) => codes.length > 0);
  const withEvents = variants.reduce((sum, { cases }) => sum + cases, 0);
  const isExact = log.eventCount <= MAX_EVENTS_TO_COUNT || !log.eventAttributes.has(Keys.lifecycle);
  const rows = log.activities.map(() => ({ having: 0, repeating: 0, outlasting: withEvents, isExact }));
  const completes = isExact ? executionsOf(log) : undefined;
  const uses = new Int32Array(rows.length);
  const drain = (codes: Int32Array, take: (row: ActivityCases, count: number) => void): void => {
    for (const code of codes) {
      if (uses[code] > 0) take(rows[code], uses[code]);
      uses[code] = 0;
    }
  };
  for (const { codes, cases, caseIndices } of variants) {
    let hasRepeats = false;
    for (const code of codes) if (++uses[code] > 1) hasRepeats = true;
    drain(codes, (row, count) => {
      row.having += cases;
      if (count === codes.length) row.outlasting -= cases;
      if (count > 1 && !completes) row.repeating += cases;
    });
    if (!completes || !hasRepeats) continue;
    // The cases of one variant can differ in which of their events are completions.
    for (const index of caseIndices) {
      const first = log.offsets.get(index);
      for (let at = 0; at < codes.length; at++) if (completes(first + at)) uses[codes[at]]++;
      drain(codes, (row, count) => {
        if (count > 1) row.repeating++;
      });
    }
  }
  return new Map(log.activities.map((activity, code) => [activity, rows[code]]));
}
