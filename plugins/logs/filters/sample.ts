import type { EventLog } from 'sluice-pm/sdk';
import { caseIndices } from './conditions.js';

/** The indices of the cases in a random order (Fisher and Yates), so that a smaller sample lies within a larger one. */
export function shuffledCases(log: EventLog, random: () => number): Int32Array {
  const indices = caseIndices(log);
  for (let at = 0; at < indices.length; at++) {
    const other = at + Math.floor(random() * (indices.length - at));
    [indices[at], indices[other]] = [indices[other], indices[at]];
  }
  return indices;
}

/** The cases at some indices, in the log's order. */
export function inLogOrder(log: EventLog, indices: Int32Array): EventLog {
  return log.selectCases(indices.toSorted());
}

export function shareOf({ caseCount }: EventLog, percent: number): number {
  return Math.round((caseCount * percent) / 100);
}
