// The cases in which drift looks for a change, and the places between them at which one can lie.
import { censoredQuantile, elapsedSeconds, markedOrInferred, openMarks } from 'sluice-pm/experimental';
import { type CaseTimes, type EventLog, quantiles } from 'sluice-pm/sdk';

/** A case has had its time once this share of all cases would have ended. */
const SETTLED = 0.98;
/** The first cases are out of step if they arrive this many times as fast or as slowly as the later ones. */
const OUT_OF_STEP = 1.25;
/** Their number must also be this many standard errors from what a steady pace would give. */
const MIN_ERRORS = 2.5;

export interface CaseOrder {
  /** The indices of the cases that are compared, in order. */
  readonly cases: Int32Array;
  /** For each of them, its place among all the cases in that order. */
  readonly places: Int32Array;
  /** Whether a change can lie right before the case at this position: not between cases that start together. */
  canCut(position: number): boolean;
  /** A change up to this position may only be the start of the extract. It is 0 if the log shows no sign of one. */
  readonly warmUp: number;
}

/**
 * Leaves out the cases that the log has only a part of, and all that start too late to have ended. Of those, only the fast ones would be whole,
 * and look like a change.
 */
export function comparableCases(log: EventLog, order: Int32Array, { starts, ends }: CaseTimes): CaseOrder {
  const marked = markedOrInferred(log);
  const marks = openMarks(marked);
  const elapsed = elapsedSeconds(marked);
  const [ended, running] = [0, 1].map((flag) =>
    elapsed.filter((seconds, index) => !Number.isNaN(seconds) && (marks?.flags[index] ?? 0) === flag),
  );
  // Where too many stay open for ever to tell, the closed ones must do.
  const longCase =
    [censoredQuantile(ended, running, SETTLED), ...quantiles(ended, [SETTLED])].find((value) => value >= 0) ?? 0;
  const [first, middle, lastStart] = quantiles(starts, [0, 0.5, 1]);
  const asOf = Math.max(quantiles(ends, [1])[0], marks?.asOf ?? Number.NEGATIVE_INFINITY);
  // Made-up logs often give every case the same start, which then says nothing.
  const hasClock = lastStart > first;
  const isLate = (index: number): boolean => hasClock && log.clock.seconds(starts[index], asOf) < longCase;
  // In a short log nearly all cases start early, and the few others would say nothing of how cases begin.
  const isEarly = (index: number): boolean =>
    starts[index] < middle && log.clock.seconds(first, starts[index]) < longCase;
  const isCutOff = beheaded(log, isEarly);
  const places = order
    .map((_, place) => place)
    .filter((place) => !marks?.flags[order[place]] && !isLate(order[place]) && !isCutOff(order[place]));
  const cases = places.map((place) => order[place]);
  return {
    cases,
    places,
    canCut: (position) => !hasClock || starts[cases[position]] !== starts[cases[position - 1]],
    warmUp: lastOutOfStep(cases, places, (index) => starts[index] - first, isEarly),
  };
}

/**
 * The edge of an extract shows in the arrivals. Cases that it cuts seem to arrive in a rush, on top of the new ones. If it
 * keeps whole cases instead, only the slow ones reach back before it, and seem to arrive in a trickle.
 */
function lastOutOfStep(
  cases: Int32Array,
  places: Int32Array,
  sinceFirst: (index: number) => number,
  isEarly: (index: number) => boolean,
): number {
  const last = cases.length - 1;
  // In the order of a file, early cases can lie anywhere. Only those that come first can be taken for its start.
  const early = cases.subarray(
    0,
    cases.findIndex((index) => !isEarly(index)),
  );
  return Math.max(
    0,
    early.findLastIndex((index, position) => {
      const [arrived, all] = [places[position], places[last]];
      const share = sinceFirst(index) / sinceFirst(cases[last]);
      const pace = arrived / share / ((all - arrived) / (1 - share));
      const errors = Math.abs(arrived - all * share) / Math.sqrt(all * share * (1 - share));
      return Math.max(pace, 1 / pace) >= OUT_OF_STEP && errors >= MIN_ERRORS;
    }),
  );
}

/** Tells the early cases that have lost their beginning: they start with an activity that hardly any later case starts with. */
function beheaded(
  { activities, activityCodes, offsets, caseCount }: EventLog,
  isEarly: (index: number) => boolean,
): (index: number) => boolean {
  const firstOf = (index: number): number =>
    offsets.get(index) < offsets.get(index + 1) ? activityCodes.get(offsets.get(index)) : activities.length;
  const starts = new Int32Array(activities.length + 1);
  let later = 0;
  for (let index = 0; index < caseCount; index++) {
    if (isEarly(index)) continue;
    starts[firstOf(index)]++;
    later++;
  }
  return (index) => starts[firstOf(index)] < (1 - SETTLED) * later && isEarly(index);
}

/** The start of an extract shows as changes among its first cases, but never as one that is taken back. */
export function withoutWarmUp<Change extends { position: number; undoneBy?: object }>(
  changes: readonly Change[],
  order: CaseOrder,
): Change[] {
  const first = changes.findIndex(({ position, undoneBy }) => undoneBy || position > order.warmUp);
  return first < 0 ? [] : changes.slice(first);
}
