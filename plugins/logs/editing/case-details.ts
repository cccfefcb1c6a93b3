import {
  type AttributeValue,
  Display,
  didYouMean,
  type EventLog,
  Keys,
  SluiceError,
  Table,
  Tabular,
} from 'sluice-pm/sdk';

type Values = Readonly<Record<string, AttributeValue>>;

interface EventDetails {
  readonly activity: string;
  readonly time: Date | null;
  readonly start: Date | null;
  readonly resource: string | null;
  readonly attributes: Values;
}

/** One case with all its events and their attributes. */
export class CaseDetails extends Tabular {
  static override readonly typeId: string = 'CaseDetails';

  constructor(
    readonly id: string,
    readonly attributes: Values,
    readonly events: readonly EventDetails[],
  ) {
    super();
  }

  toTable(): Table<object> {
    const shown: string[] = [Keys.name, Keys.time, Keys.start, Keys.resource];
    const keys = [...new Set(this.events.flatMap(({ attributes }) => Object.keys(attributes)))].filter(
      (key) => !shown.includes(key),
    );
    const own = ['activity', 'start', 'time', 'resource'].filter((key) =>
      key === 'start' ? this.events.some(({ attributes }) => Keys.start in attributes) : true,
    );
    const columnOf = (key: string): string => (own.includes(key) ? `${key} (attribute)` : key);
    const rows = this.events.map(({ attributes, ...event }) => ({
      ...event,
      ...Object.fromEntries(
        keys.map((key) => [columnOf(key), Object.hasOwn(attributes, key) ? attributes[key] : null]),
      ),
    }));
    return new Table(
      rows,
      [...own, ...keys.map(columnOf)].map((key) => ({
        key,
        label: rows.some((row) => (row as Record<string, unknown>)[key] instanceof Date) ? `${key} (UTC)` : key,
      })),
    );
  }

  toJSON(): {
    id: string;
    attributes: unknown;
    events: (Omit<EventDetails, 'attributes'> & { attributes: unknown })[];
  } {
    const { id, attributes, events } = this;
    return {
      id,
      attributes: jsonOf(attributes),
      events: events.map((event) => ({ ...event, attributes: jsonOf(event.attributes) })),
    };
  }
}

/** JSON has no integers past 2^53, so those are text. */
function jsonOf(value: AttributeValue): unknown {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value instanceof Date) return value;
  return Array.isArray(value)
    ? value.map(jsonOf)
    : Object.fromEntries(Object.entries(value).map(([key, item]) => [key, jsonOf(item)]));
}

export function caseDetails(log: EventLog, id: string): CaseDetails {
  const found = log.caseById(id);
  if (!found) {
    const ids = Array.from({ length: Math.min(log.caseCount, 50_000) }, (_, index) => log.caseAt(index).id);
    const examples = ids.length > 0 ? `\nIts first cases are ${ids.slice(0, 5).join(', ')}.` : '';
    throw new SluiceError(`The log has no case "${id}".${didYouMean(id, ids)}${examples}`);
  }
  const events = found.events.map(({ activity, time, start, resource, attributes }) => ({
    activity,
    time: time ?? null,
    start: start ?? null,
    resource: resource ?? null,
    attributes,
  }));
  return new CaseDetails(found.id, found.attributes, events);
}

export function caseDisplay(details: CaseDetails): Display {
  const figures = Object.entries(details.attributes).flatMap(([label, value]) =>
    label === Keys.name ? [] : [{ label: value instanceof Date ? `${label} (UTC)` : label, value }],
  );
  const table = { kind: 'table', table: details.toTable() } as const;
  return new Display(`Case ${details.id}`, figures.length > 0 ? [{ kind: 'figures', figures }, table] : [table]);
}
