// Sorts, filters and pages a table: in the browser for a report, and on the server for the workbench.
import { type CellData, rowHtml, type TableData } from './table-data.js';

export interface PageRequest {
  readonly first: number;
  readonly size: number;
  readonly search: string;
  readonly tag?: string;
  readonly sort?: { readonly column: number; readonly descending: boolean };
  /** The rows whose long sequences are shown whole. */
  readonly expanded: readonly number[];
}

export interface TablePage {
  readonly html: string;
  readonly matching: number;
}

const collator = new Intl.Collator('en', { numeric: true });

export class TablePages {
  private sorted?: { readonly by: string; readonly order: readonly number[] };
  private texts?: string[];

  constructor(private readonly data: TableData) {}

  page({ first, size, search, tag, sort, expanded }: PageRequest): TablePage {
    const { rows, tags, tagNames } = this.data;
    const wanted = search.trim().toLowerCase();
    if (wanted)
      this.texts ??= rows.map((row) =>
        row
          .map((cell) => this.textOf(cell))
          .join('\n')
          .toLowerCase(),
      );
    const by = JSON.stringify(sort ?? null);
    if (this.sorted?.by !== by) this.sorted = { by, order: this.orderBy(sort) };
    const tagIndex = tagNames.indexOf(tag ?? '');
    const matching = this.sorted.order.filter(
      (row) => (tag === undefined || tags[row]?.includes(tagIndex)) && (!wanted || this.texts?.[row].includes(wanted)),
    );
    const shown = matching.slice(first, first + size).map((row) => rowHtml(this.data, row, expanded.includes(row)));
    return { html: shown.join(''), matching: matching.length };
  }

  private orderBy(sort: PageRequest['sort']): number[] {
    const { rows, kinds } = this.data;
    if (!sort || !kinds[sort.column]) return [...rows.keys()];
    const keys = rows.map((row) => this.sortKey(row[sort.column], kinds[sort.column]));
    const compare = (a: string | number, b: string | number): number =>
      typeof a === 'number' && typeof b === 'number' ? a - b : collator.compare(String(a), String(b));
    // Rows without a value come last either way.
    const blank = (row: number): number => Number(keys[row] === '–');
    return [...keys.keys()].sort(
      (a, b) => blank(a) - blank(b) || compare(keys[a], keys[b]) * (sort.descending ? -1 : 1),
    );
  }

  private sortKey(cell: CellData, kind: string): string | number {
    if (typeof cell === 'string') return cell;
    if ('sort' in cell) return cell.sort;
    return kind === 'sequence' ? cell.length : this.textOf(cell);
  }

  private textOf(cell: CellData): string {
    if (typeof cell === 'string') return cell;
    const { chips } = this.data;
    return 'text' in cell ? cell.text : cell.map((chip) => `${chips[chip][2]} ${chips[chip][0]}`).join('\n');
  }
}
