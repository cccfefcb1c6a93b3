import type { EventLog, Variant } from 'sluice-pm/sdk';

/** The most frequent variants: at most `top`, and no more than are needed to hold `coverage` percent of the cases. */
export function frequentVariants(log: EventLog, coverage = 100, top = Number.POSITIVE_INFINITY): Variant[] {
  // A hair less, so that rounding cannot ask for one more variant when the share is met exactly.
  const wanted = ((coverage * log.caseCount) / 100) * (1 - 1e-14);
  const kept: Variant[] = [];
  let covered = 0;
  for (const variant of log.variants()) {
    if (covered >= wanted || kept.length >= top) break;
    kept.push(variant);
    covered += variant.cases;
  }
  return kept;
}
