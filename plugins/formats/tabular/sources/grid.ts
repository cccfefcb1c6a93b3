// Logs and tables in the one shape that the exporters write.

import { counted, DistinctTexts } from 'sluice-pm/experimental';
import {
  type Attribute,
  attributeText,
  type Column,
  type Context,
  type EventLog,
  Keys,
  type Table,
} from 'sluice-pm/sdk';

export const CASE_PREFIX = 'case:';

/** Named columns of attributes. Cells are made when they are asked for. */
export interface Grid {
  readonly length: number;
  readonly columns: readonly { readonly name: string; cell(row: number): Attribute | undefined }[];
}

/** A row per event, with the columns named as pm4py names them. `warn` hears of what a table cannot hold. */
export function logGrid(log: EventLog, warn: Context['warn']): Grid {
  const { eventAttributes: events, caseAttributes: cases, offsets } = log;
  const caseOf = caseFinder(offsets);
  const ids = distinctIds(log, warn);
  warnOfLosses(log, warn);
  const first: string[] = [Keys.start, Keys.time, Keys.resource].filter((key) => events.has(key));
  const others = events.keys().filter((key) => key !== Keys.name && !first.includes(key));
  const name = (row: number) => events.attribute(row, Keys.name) ?? text(log.activities[log.activityCodes.get(row)]);
  const columns = [
    { name: CASE_PREFIX + Keys.name, cell: (row: number) => ids(caseOf(row)) },
    { name: Keys.name, cell: name },
    ...[...first, ...others].map((key) => ({ name: key, cell: (row: number) => events.attribute(row, key) })),
    ...cases
      .keys()
      .filter((key) => key !== Keys.name)
      .map((key) => ({ name: CASE_PREFIX + key, cell: (row: number) => cases.attribute(caseOf(row), key) })),
  ];
  const names = uniqueNames(columns.map((column) => column.name));
  return { length: log.eventCount, columns: columns.map(({ cell }, index) => ({ name: names[index], cell })) };
}

/** Finds the case of an event; at once if that is the case of the event asked for before. */
function caseFinder(offsets: Column): (event: number) => number {
  let [found, start, end] = [0, 0, 0];
  return (event) => {
    if (event >= start && event < end) return found;
    let [low, high] =
      event === end && found + 2 < offsets.length && offsets.get(found + 2) > event
        ? [found, found + 2]
        : [0, offsets.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (offsets.get(middle) <= event) low = middle;
      else high = middle;
    }
    [found, start, end] = [low, offsets.get(low), offsets.get(low + 1)];
    return found;
  };
}

/** Cases that share an id would be one case when the table is read. They are numbered as by `uniqueNames`. */
function distinctIds(log: EventLog, warn: Context['warn']): (caseIndex: number) => Attribute {
  const given = (index: number): string => {
    const { id } = log.caseAt(index);
    return id.trim() ? id : String(index + 1);
  };
  const taken = new DistinctTexts();
  const numbers = new Int32Array(log.caseCount).map((_, index) => taken.numberOf(given(index)));
  const latest = new Int32Array(taken.size);
  const counts = numbers.map((number) => {
    latest[number]++;
    while (latest[number] > 1 && taken.has(`${taken.text(number)} (${latest[number]})`)) latest[number]++;
    return latest[number];
  });
  const idOf = (index: number): string => (counts[index] === 1 ? given(index) : `${given(index)} (${counts[index]})`);
  const changed = log.caseCount - taken.size;
  if (changed > 0)
    warn(
      `${counted(changed, 'case repeats an id, and is', 'cases repeat an id, and are')} numbered, as in "${idOf(counts.findIndex((count) => count > 1))}".`,
    );
  let last = { index: -1, id: text('') };
  return (index) => {
    if (index !== last.index) last = { index, id: text(idOf(index)) };
    return last.id;
  };
}

function warnOfLosses(log: EventLog, warn: Context['warn']): void {
  let empty = 0;
  for (const { length } of log.cases()) if (length === 0) empty++;
  const nests = [log.caseAttributes, log.eventAttributes].some((table) =>
    table.keys().some((key) => hasChildren(table.nested(key))),
  );
  const lost = [
    empty > 0 && `cases without events (${empty})`,
    log.looseEvents.length > 0 && `events outside any case (${log.looseEvents.length})`,
    nests && 'attributes of attributes',
  ].filter(Boolean);
  if (String(log.activityKeys) !== Keys.name)
    warn(`A table does not keep the classifier. After reading it, add: classify keys=${log.activityKeys.join(',')}`);
  if (lost.length > 0) warn(`A table has no place for ${lost.join(', or ')}. Write XES to keep them.`);
}

function hasChildren(attributes: Iterable<Attribute>): boolean {
  for (const { children } of attributes) if (children?.length) return true;
  return false;
}

export function tableGrid(table: Table<object>): Grid {
  const rows = table.rows.map((row) => table.cells(row));
  const names = uniqueNames(table.columns.map(({ key }) => key));
  const columns = table.columns.map(({ format }, index) => ({
    name: names[index],
    cell: (row: number) => {
      const value = rows[row][index];
      return cellOf(format === 'time' && typeof value === 'number' ? new Date(value) : value);
    },
  }));
  return { length: rows.length, columns };
}

function cellOf(value: unknown): Attribute | undefined {
  if (value === null || value === undefined) return undefined;
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? undefined : { key: '', type: 'date', value };
  if (typeof value === 'boolean') return { key: '', type: 'boolean', value };
  if (typeof value === 'bigint' || Number.isSafeInteger(value)) return { key: '', type: 'int', value: value as number };
  if (typeof value === 'number') return Number.isFinite(value) ? { key: '', type: 'float', value } : undefined;
  if (typeof value === 'string') return text(value);
  const { text: label, tone, symbol, ...rest } = value as Record<string, unknown>;
  if (typeof label === 'string' && Object.keys(rest).length === 0) return text(label);
  return text(JSON.stringify(value, (_, item) => (typeof item === 'bigint' ? String(item) : item)));
}

function text(value: string): Attribute {
  return { key: '', type: 'string', value };
}

export function cellText(cell: Attribute): string {
  return typeof cell.value === 'string' ? cell.value : attributeText(cell);
}

/** The first of each name keeps it; the others become `name (2)`, `name (3)` and so on. */
export function uniqueNames(names: readonly string[]): string[] {
  const taken = new Set(names);
  const counts = new Map<string, number>();
  return names.map((name) => {
    let count = (counts.get(name) ?? 0) + 1;
    while (count > 1 && taken.has(`${name} (${count})`)) count++;
    counts.set(name, count);
    return count === 1 ? name : `${name} (${count})`;
  });
}
