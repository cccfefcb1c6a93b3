import { type EventLog, Table, type Variant } from 'sluice-pm/sdk';

/** A log's variants with their numbers of cases: most frequent first, then by first appearance. */
export class Variants extends Table<{ readonly activities: readonly string[]; readonly cases: number }> {
  static override readonly typeId: string = 'Variants';
}

export function listVariants(log: EventLog): Variants {
  return new Variants(
    log.variants().map(({ activities, cases }) => ({ activities, cases })),
    [{ key: 'cases' }, { key: 'activities', format: 'sequence' }],
  );
}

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

export function variantTable(rows: Variants['rows'], total: number): Table<object> {
  return new Table(
    rows.map(({ activities, cases }, index) => ({
      rank: index + 1,
      cases,
      share: cases / total,
      events: activities.length,
      activities,
    })),
    [
      { key: 'rank', label: '#' },
      { key: 'cases', label: 'Cases' },
      { key: 'share', label: 'Share', format: 'percent' },
      { key: 'events', label: 'Events' },
      { key: 'activities', label: 'Activities', format: 'sequence' },
    ],
  );
}
