import { type AttributeTable, attributeText, type EventLog, formatValue, type Monitor, Table } from 'sluice-pm/sdk';
import { casesWithValues } from './value-cases.js';

interface AttributeRow {
  readonly key: string;
  readonly level: 'case' | 'event';
  /** `mixed` where the values have several types; ints among floats count as floats. */
  readonly type: string;
  readonly present: number;
  /** Of all cases, or of all events. */
  readonly share: number;
  readonly distinct: number;
  readonly min: number | Date | null;
  readonly max: number | Date | null;
  /** The most frequent values. It is empty for an attribute with more than 100,000. */
  readonly top: readonly { readonly value: string | number | boolean | Date; readonly count: number }[];
}

const [MOST_COUNTED, TOP] = [100_000, 5];

/** A row for each attribute of a log's cases and of its events. */
export class Attributes extends Table<AttributeRow> {
  static override readonly typeId: string = 'sluice/Attributes';
  /** @internal For each row, how many cases have each of its `top` values. An earlier release did not store them. */
  declare readonly topCases?: readonly (readonly number[])[];

  override toTable(): Table<object> {
    const listed = (top: AttributeRow['top']) =>
      top.map(
        ({ value, count }) => `${formatValue(value)}${value instanceof Date ? ' UTC' : ''} (${formatValue(count)})`,
      );
    return new Table(
      this.rows.map((row) => ({ ...row, top: listed(row.top).join(', ') })),
      this.columns,
    );
  }
}

export function listAttributes(log: EventLog, monitor: Monitor): Attributes {
  const rows = (['case', 'event'] as const).flatMap((level) => {
    const table = level === 'case' ? log.caseAttributes : log.eventAttributes;
    return table.keys().map((key) => ({ key, level, ...describe(table, key, monitor) }));
  });
  const topCases = rows.map(({ level, key, top }) =>
    casesWithValues(
      log,
      level,
      key,
      top.map(({ value }) => value),
    ),
  );
  const attributes = new Attributes(rows, [
    { key: 'key', label: 'Attribute' },
    { key: 'level', label: 'Of' },
    { key: 'type', label: 'Type' },
    { key: 'present', label: 'Present' },
    { key: 'share', label: 'Share', format: 'percent' },
    { key: 'distinct', label: 'Distinct' },
    { key: 'min', label: 'Least' },
    { key: 'max', label: 'Greatest' },
    { key: 'top', label: 'Most frequent' },
  ]);
  return Object.assign(attributes, { topCases });
}

/** Tells of each value that is present, with its type. Dates come as their milliseconds, booleans as 0 and 1. */
function scan(
  table: AttributeTable,
  key: string,
  monitor: Monitor,
  visit: (value: string | number, type: string) => void,
): void {
  const cursor = table.cursor(key);
  const texts: string[] = [];
  for (let row = 0; row < table.length; row++) {
    if (row % 65_536 === 0) monitor.checkpoint();
    const type = cursor.moveTo(row);
    if (type === 'string' || type === 'id') {
      const code = cursor.value;
      const text = texts[code] ?? cursor.text;
      if (code < MOST_COUNTED) texts[code] = text;
      visit(text, type);
    } else if (type === 'other') {
      const attribute = table.attribute(row, key);
      const isPlain = attribute && /^(number|boolean)$/.test(typeof attribute.value);
      if (attribute)
        visit(
          isPlain || attribute.type === 'date' ? Number(attribute.value) : attributeText(attribute),
          attribute.type,
        );
    } else if (type) visit(cursor.value, type);
  }
}

function describe(table: AttributeTable, key: string, monitor: Monitor): Omit<AttributeRow, 'key' | 'level'> {
  const [types, counts] = [new Set<string>(), new Map<string | number, number>()];
  let [present, least, most] = [0, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  scan(table, key, monitor, (value, type) => {
    present++;
    types.add(type);
    if (counts.size <= MOST_COUNTED) counts.set(value, (counts.get(value) ?? 0) + 1);
    const number = typeof value === 'number' || type === 'int' ? Number(value) : Number.NaN;
    if (number < least) least = number;
    if (number > most) most = number;
  });
  if (types.has('float')) types.delete('int');
  const type = types.size === 1 ? [...types][0] : 'mixed';
  const typed = <T>(value: T) => (type === 'date' ? new Date(value as number) : value);
  const [min, max] = /^(int|float|date)$/.test(type) && least <= most ? [typed(least), typed(most)] : [null, null];
  const isCounted = counts.size <= MOST_COUNTED;
  const top = (isCounted ? [...counts] : [])
    .sort((a, b) => b[1] - a[1])
    .slice(0, TOP)
    .map(([value, count]) => ({ value: type === 'boolean' ? value === 1 : typed(value), count }));
  const distinct = isCounted ? counts.size : countDistinct(table, key, present, monitor);
  return { type, present, share: present / table.length, distinct, min, max, top };
}

/** In eight bytes a value: numbers are sorted as they are, and texts as hashes of 53 bits. */
function countDistinct(table: AttributeTable, key: string, present: number, monitor: Monitor): number {
  const values = new Float64Array(present);
  let length = 0;
  scan(table, key, monitor, (value) => {
    values[length++] = typeof value === 'number' ? value : hashOf(value);
  });
  return values.sort().reduce((count, value, at) => count + Number(!Object.is(value, values[at - 1])), 0);
}

function hashOf(text: string): number {
  let [high, low] = [0x9e3779b9, 0x85ebca6b];
  for (let at = 0; at < text.length; at++) {
    high = Math.imul(high ^ text.charCodeAt(at), 0x9e3779b1) ^ (high >>> 15);
    low = Math.imul(low ^ text.charCodeAt(at), 0xc2b2ae35) ^ (low >>> 13);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}
