import { durationFormat, repeatCounter } from 'sluice-pm/experimental';
import { type AttributeTable, caseTimes, type EventLog, Keys, Table, type TableColumn, Tabular } from 'sluice-pm/sdk';
import { lazyRows } from './lazy-rows.js';

const OWN: readonly TableColumn[] = [
  { key: 'case', label: 'Case' },
  { key: 'events', label: 'Events' },
  { key: 'start', label: 'Start (UTC)', format: 'time' },
  { key: 'end', label: 'End (UTC)', format: 'time' },
  { key: 'seconds', label: 'Duration' },
  { key: 'repeats', label: 'Repeats' },
];

export type Row = Record<string, unknown>;

/** Reads a key's values as cells. JSON has no integers past 2^53, so those are text. */
export function cellReader(table: AttributeTable, key: string): (row: number) => unknown {
  const cursor = table.cursor(key);
  return (row) => {
    const type = cursor.moveTo(row);
    if (type === 'string') return cursor.text;
    if (type === 'int' || type === 'float') return cursor.value;
    if (type === 'date') return new Date(cursor.value);
    const value = type && table.value(row, key);
    return typeof value === 'bigint' ? String(value) : (value ?? null);
  };
}

/** Reads the attributes of cases as cells. One whose key is `taken` by another column gets `case:` in front. */
export function attributeCells(
  { caseAttributes: table }: EventLog,
  taken: readonly TableColumn[],
  omitted: readonly string[] = [],
) {
  const isTaken = (key: string) => key === '__proto__' || taken.some((column) => column.key === key);
  const keys = table.keys().filter((key) => key !== Keys.name && !omitted.includes(key));
  const columns = keys.map((key) => ({ key: isTaken(key) ? `case:${key}` : key, label: key }));
  const cells = keys.map((key) => cellReader(table, key));
  const fill = (row: Row, index: number): Row => {
    for (let at = 0; at < keys.length; at++) {
      row[columns[at].key] = cells[at](index);
    }
    return row;
  };
  return { columns, fill };
}

/** A row for each case, with its size, its times and its attributes. The rows are made when they are read. */
export class CaseTable extends Tabular {
  static override readonly typeId: string = 'sluice/CaseTable';

  constructor(readonly log: EventLog) {
    super();
  }

  toTable(): Table<Row> {
    const { columns, rowAt } = this.reader();
    return new Table(lazyRows(this.log.caseCount, rowAt), columns);
  }

  toJSON(): Row[] {
    const { rowAt } = this.reader();
    return Array.from({ length: this.log.caseCount }, (_, index) => rowAt(index));
  }

  private reader(): { columns: TableColumn[]; rowAt(index: number): Row } {
    const { log } = this;
    const { offsets } = log;
    const { starts, ends, seconds } = caseTimes(log);
    const attributes = attributeCells(log, OWN);
    const repeatsIn = repeatCounter(log);
    const idAt = cellReader(log.caseAttributes, Keys.name);
    const rowAt = (index: number): Row => {
      const first = offsets.get(index);
      const end = offsets.get(index + 1);
      const isTimed = !Number.isNaN(starts[index]);
      const hasEnded = !Number.isNaN(ends[index]);
      const row = {
        case: String(idAt(index) ?? index + 1),
        events: end - first,
        start: isTimed ? new Date(starts[index]) : null,
        end: hasEnded ? new Date(ends[index]) : null,
        seconds: hasEnded ? seconds[index] : null,
        repeats: repeatsIn(first, end),
      };
      return attributes.fill(row, index);
    };
    const own = OWN.map((column) =>
      column.key === 'seconds' ? { ...column, format: durationFormat(log.clock) } : column,
    );
    return { columns: [...own, ...attributes.columns], rowAt };
  }
}
