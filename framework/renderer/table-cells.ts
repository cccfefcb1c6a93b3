// A table's values as the text that the page shows, with what it sorts by.
import { shownCells, type TableColumn } from '../../sdk/plugin/table.js';
import type { Block } from '../../sdk/view/display.js';
import { formatValue, isChip } from '../../sdk/view/format.js';
import type { CellData, TableData } from './table-data.js';

/** A browser sorts and filters this many rows without a pause. */
const MAX_ROWS = 100_000;

/** A time is shown in UTC, and says so unless its column's heading does. */
function textOf(value: unknown, { label = '', format }: TableColumn): string {
  const text = formatValue(value, format);
  const isTime = (value instanceof Date || format === 'time') && text !== formatValue(null);
  return isTime && !label.includes('UTC') ? `${text} UTC` : text;
}

type TableBlock = Extract<Block, { kind: 'table' }>;

export function tableData({ table, tags = [] }: TableBlock): TableData {
  const chips = new Dictionary<[string, string, string]>();
  const tagNames = new Dictionary<string>();
  const newChip = (item: unknown): number => {
    const {
      text,
      tone = '',
      symbol = '',
    }: { text: string; tone?: string; symbol?: string } = isChip(item) ? item : { text: formatValue(item) };
    return chips.index(tone || symbol ? `${tone}\0${symbol}\0${text}` : text, [text, tone, symbol]);
  };
  // A table of variants has the same few items a hundred thousand times.
  const known = new Map<unknown, number>();
  const chipOf = (item: unknown): number => {
    let index = known.get(item);
    if (index === undefined) {
      index = newChip(item);
      known.set(item, index);
    }
    return index;
  };
  const cellOf = (value: unknown, column: TableColumn): CellData => {
    if (isChip(value)) return [chipOf(value)];
    if (Array.isArray(value) && (column.format === 'sequence' || value.some(isChip))) return value.map(chipOf);
    const text = textOf(value, column);
    if (typeof value !== 'number' || Number.isNaN(value)) return text;
    return { text, sort: Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, value)) };
  };
  const rows = table.rows
    .slice(0, MAX_ROWS)
    .map((row) => shownCells(table, row).map((value, column) => cellOf(value, table.columns[column])));
  const kinds = table.columns.map(({ format }, column) => {
    if (format === 'sequence') return 'sequence';
    return rows.some((row) => typeof row[column] === 'object' && 'sort' in row[column]) ? 'number' : 'text';
  });
  const tagged = tags.slice(0, MAX_ROWS).map((row) => row.map((tag) => tagNames.index(tag, tag)));
  return { kinds, rows, chips: chips.values, tagNames: tagNames.values, tags: tagged };
}

class Dictionary<T> {
  readonly values: T[] = [];
  private readonly indices = new Map<string, number>();

  index(key: string, value: T): number {
    const known = this.indices.get(key);
    if (known !== undefined) return known;
    this.indices.set(key, this.values.length);
    return this.values.push(value) - 1;
  }
}
