// How many cases deviate at one box of a model. A case that skips it twice is one case, so moves cannot be added up.
import type { Transition } from 'sluice-pm/sdk';
import type { Alignments } from './alignments.js';
import { LOG_STEP } from './problem.js';

export interface DeviatingCases {
  /** Those that skip any of these transitions. */
  skipping(transitions: readonly Transition[]): number;
  inserting(activity: string): number;
}

/** A report asks for each of its drawings. */
const known = new WeakMap<Alignments, DeviatingCases>();

export function deviatingCases(alignments: Alignments): DeviatingCases {
  const cases = known.get(alignments) ?? findCases(alignments);
  known.set(alignments, cases);
  return cases;
}

function findCases(alignments: Alignments): DeviatingCases {
  const { net, log } = alignments;
  const traces = alignments.traces();
  // The indices of the traces that skip each visible transition, and of those that insert each activity.
  const skips = net.transitions.map(({ label }): number[] | undefined => (label === null ? undefined : []));
  const insertions = log.activities.map((): number[] => []);
  for (const [trace, { variant, diagnosis }] of traces.entries()) {
    const { steps } = diagnosis;
    for (let at = 0, position = 0; at < steps.length; position += steps[at++] & 1) {
      const step = steps[at];
      const list = step === LOG_STEP ? insertions[variant.codes[position]] : step & 1 ? undefined : skips[step >> 1];
      if (list && list.at(-1) !== trace) list.push(trace);
    }
  }
  const casesIn = (indices: readonly number[]): number =>
    [...new Set(indices)].reduce((sum, trace) => sum + traces[trace].variant.cases, 0);
  return {
    skipping: (transitions) => casesIn(transitions.flatMap(({ index }) => skips[index] ?? [])),
    inserting: (activity) => casesIn(insertions[log.activities.indexOf(activity)] ?? []),
  };
}
