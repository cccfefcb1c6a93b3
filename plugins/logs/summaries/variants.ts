import { type EventLog, Table } from 'sluice-pm/sdk';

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
