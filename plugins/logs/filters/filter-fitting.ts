import type { EventLog, ReplayedLog } from 'sluice-pm/sdk';

/** The cases that fit, or with `keep` false all the others. */
export function fittingCases(replayed: ReplayedLog, keep = true): EventLog {
  const kept = replayed.traces().filter(({ diagnosis }) => (diagnosis.fits === true) === keep);
  return replayed.log.selectCases(Int32Array.from(kept.flatMap(({ variant }) => variant.caseIndices)).sort());
}
