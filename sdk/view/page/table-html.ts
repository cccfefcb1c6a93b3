import { shownCells } from '../../plugin/table.js';
import type { Block } from '../display.js';
import { type Format, formatValue, isChip } from '../format.js';
import { escapeMarkup } from '../markup.js';
import { dataScript, type Live } from './live.js';
import { type CellData, PAGE_ROWS, rowHtml, type TableData } from './table-data.js';

/** A browser sorts and filters this many rows without a pause. */
const MAX_ROWS = 100_000;

/** A longer table stays on the server, if there is one. */
const MOST_SENT = 200;

type TableBlock = Extract<Block, { kind: 'table' }>;

/** The first rows as HTML, which shows without a script, and all of them as data for sorting and filtering. */
export function tableHtml(block: TableBlock, live?: Live): string {
  const { table, id = '' } = block;
  if (table.length === 0) return '<p class="caption">No rows.</p>';
  const data = { ...tableData(block), ...(live && { actions: block.rowActions }) };
  const isRemote = live && table.length > MOST_SENT;
  const heads = table.columns.map(
    ({ key, label }, column) =>
      `<th class="${data.kinds[column]}" scope="col"><button>${escapeMarkup(label ?? key)}</button></th>`,
  );
  const rows = data.rows.slice(0, PAGE_ROWS).map((_, index) => rowHtml(data, index));
  const cut =
    table.length > MAX_ROWS
      ? `<p class="caption">The first ${formatValue(MAX_ROWS)} of ${formatValue(table.length)} rows. Write .csv for all of them.</p>`
      : '';
  return `<div class="table" data-id="${escapeMarkup(id)}">
<div class="toolbar"><input type="search" placeholder="Filter rows" aria-label="Filter rows"><button class="tag" hidden></button>
<span class="count" role="status"></span><button class="previous" aria-label="Previous rows">‹</button><button class="next" aria-label="Next rows">›</button>
<select aria-label="Rows per page"><option>${PAGE_ROWS}</option><option>50</option><option>200</option></select></div>
<div class="scroll" tabindex="0"><table><thead><tr>${heads.join('')}</tr></thead><tbody>${rows.join('')}</tbody></table></div>
${dataScript(isRemote ? { key: live.keep(data), length: data.rows.length, kinds: data.kinds } : data)}</div>${cut}`;
}

function tableData({ table, tags = [] }: TableBlock): TableData {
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
  const cellOf = (value: unknown, format?: Format): CellData => {
    if (isChip(value)) return [chipOf(value)];
    if (Array.isArray(value) && (format === 'sequence' || value.some(isChip))) return value.map(chipOf);
    const text = formatValue(value, format);
    if (typeof value !== 'number' || Number.isNaN(value)) return text;
    return { text, sort: Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, value)) };
  };
  const rows = table.rows
    .slice(0, MAX_ROWS)
    .map((row) => shownCells(table, row).map((value, column) => cellOf(value, table.columns[column].format)));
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
