// Which cases got as far as those with some activity usually do.
// An application that is turned down at once lacks every later activity, and is fast. That makes none of them a cause
// of slowness. So "checked by hand" is compared only among the cases that went on to much the same steps.
import type { EventLog } from 'sluice-pm/sdk';

/** The activities that at least half of the cases with some activity have too, by their codes. */
export interface Route {
  readonly all: readonly number[];
  /** Those that at least half have after it. */
  readonly later: readonly number[];
}

const MAX_CASES = 2000;

/** The route of each of some activities, as a sample of the cases shows it. */
export function routesOf(
  { offsets, activityCodes }: EventLog,
  codes: readonly number[],
  sample: Int32Array,
): Map<number, Route> {
  const ranks = new Map(codes.map((code, rank) => [code, rank]));
  const [together, later] = [0, 1].map(() => codes.map(() => new Int32Array(codes.length)));
  const stride = Math.ceil(sample.length / MAX_CASES);
  for (let at = 0; at < sample.length; at += stride) {
    const spans = new Map<number, { first: number; last: number }>();
    for (let event = offsets.get(sample[at]), end = offsets.get(sample[at] + 1); event < end; event++) {
      const rank = ranks.get(activityCodes.get(event));
      if (rank !== undefined) spans.set(rank, { first: spans.get(rank)?.first ?? event, last: event });
    }
    for (const [rank, { first }] of spans) {
      for (const [other, { last }] of spans) {
        together[rank][other]++;
        if (last > first) later[rank][other]++;
      }
    }
  }
  return new Map(
    codes.map((code, rank) => {
      const usual = (counts: Int32Array): number[] =>
        codes.filter((_, other) => other !== rank && counts[other] * 2 >= together[rank][rank]);
      return [code, { all: usual(together[rank]), later: usual(later[rank]) }];
    }),
  );
}

/** Whether a case has over half of a route's activities, and one of those that come later. */
export function followsRoute({ all, later }: Route, has: (code: number) => boolean): boolean {
  let shared = 0;
  for (const code of all) shared += Number(has(code));
  return shared * 2 > all.length && later.some(has);
}
