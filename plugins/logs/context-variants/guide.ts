import { type AttributeTable, type EventLog, Table } from 'sluice-pm/sdk';
import type { Aggregation } from './aggregations.js';

/** Every property that suits the log's attributes, as the choices that lead to it. `{}` stands for the threshold. */
export function propertyChoices(log: EventLog, aggregations: readonly Aggregation[]): Table<object> {
  const rows = (['case', 'events'] as const).flatMap((of) => {
    const table = of === 'case' ? log.caseAttributes : log.eventAttributes;
    return table.keys().flatMap((key) => {
      const kind = kindOf(table, key);
      const suits = ({ name, takes }: Aggregation): boolean =>
        takes === 'anything' || (kind !== 'text' && !(kind === 'date' && name === 'sum'));
      return aggregations
        .filter((aggregation) => aggregation.of === of && suits(aggregation))
        .flatMap(({ name }) => {
          const choice = { attribute: of === 'case' ? `case:${key}` : key, aggregation: name };
          const category = { ...choice, partition: 'category', value: `${name}(${key})` };
          return kind === 'text' || name === 'concat'
            ? [category]
            : [category, { ...choice, partition: 'threshold', value: `${name}(${key})>={}` }];
        });
    });
  });
  return new Table(
    rows,
    ['attribute', 'aggregation', 'partition', 'value'].map((key) => ({ key })),
  );
}

function kindOf(table: AttributeTable, key: string): 'date' | 'number' | 'text' {
  let [kind, seen]: ['date' | 'number', number] = ['number', 0];
  for (let row = 0; row < table.length && seen < 200; row++) {
    const value = table.value(row, key);
    if (value === undefined) continue;
    seen++;
    if (value instanceof Date) kind = 'date';
    else if (typeof value === 'object' || (typeof value === 'string' && Number.isNaN(Number(value)))) return 'text';
  }
  return kind;
}
