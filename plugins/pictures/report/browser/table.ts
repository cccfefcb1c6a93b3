import { type CellData, PAGE_ROWS, rowHtml, type TableData } from '../table-data.js';
import { dataOf, find } from './dom.js';

const collator = new Intl.Collator('en', { numeric: true });

/** Sorts, filters and pages a table. Only one page of rows is ever in the document. */
export class LiveTable {
  /** Called when the reader takes the tag's filter away. */
  onTagCleared = (): void => {};
  private readonly data: TableData;
  private readonly search: HTMLInputElement;
  private order: number[];
  private matching: number[];
  private texts?: string[];
  private tag?: string;
  private first = 0;
  private size = PAGE_ROWS;

  constructor(readonly root: HTMLElement) {
    this.data = dataOf(root);
    this.order = [...this.data.rows.keys()];
    this.matching = this.order;
    this.search = find(root, 'input');
    this.search.oninput = () => this.filter();
    find(root, '.previous').onclick = () => this.show(this.first - this.size);
    find(root, '.next').onclick = () => this.show(this.first + this.size);
    find(root, '.tag').onclick = () => {
      this.showTag(undefined);
      this.onTagCleared();
    };
    find<HTMLSelectElement>(root, 'select').onchange = ({ target }) => {
      this.size = Number((target as HTMLSelectElement).value);
      this.show(0);
    };
    find(root, 'tbody').onclick = ({ target }) => {
      const { expand } = (target as HTMLElement).dataset;
      if (expand)
        ((target as HTMLElement).closest('tr') as HTMLElement).outerHTML = rowHtml(this.data, Number(expand), true);
    };
    for (const head of root.querySelectorAll('th')) head.onclick = () => this.sort(head);
    root.classList.toggle('short', this.order.length <= PAGE_ROWS);
    this.show(0);
  }

  /** Shows only the rows with a tag, or all of them again. */
  showTag(tag: string | undefined, label = tag): void {
    this.tag = tag;
    Object.assign(find(this.root, '.tag'), { hidden: tag === undefined, textContent: `Only: ${label} ✕` });
    this.filter();
  }

  private sort(head: HTMLTableCellElement): void {
    const column = head.cellIndex;
    const wasDescending = head.ariaSort ? head.ariaSort === 'descending' : this.data.kinds[column] === 'text';
    for (const other of this.root.querySelectorAll('th')) other.removeAttribute('aria-sort');
    head.setAttribute('aria-sort', wasDescending ? 'ascending' : 'descending');
    const keys = this.data.rows.map((row) => this.sortKey(row[column], this.data.kinds[column]));
    const compare = (a: string | number, b: string | number): number =>
      typeof a === 'number' && typeof b === 'number' ? a - b : collator.compare(String(a), String(b));
    // Rows without a value come last either way.
    const blank = (row: number): number => Number(keys[row] === '–');
    this.order = [...keys.keys()].sort(
      (a, b) => blank(a) - blank(b) || compare(keys[a], keys[b]) * (wasDescending ? 1 : -1),
    );
    this.filter();
  }

  private sortKey(cell: CellData, kind: string): string | number {
    if (typeof cell === 'string') return cell;
    if ('sort' in cell) return cell.sort;
    return kind === 'sequence' ? cell.length : this.textOf(cell);
  }

  private textOf(cell: CellData): string {
    if (typeof cell === 'string') return cell;
    return 'text' in cell
      ? cell.text
      : cell.map((chip) => `${this.data.chips[chip][2]} ${this.data.chips[chip][0]}`).join('\n');
  }

  private filter(): void {
    const { rows, tags, tagNames } = this.data;
    const wanted = this.search.value.trim().toLowerCase();
    if (wanted)
      this.texts ??= rows.map((row) =>
        row
          .map((cell) => this.textOf(cell))
          .join('\n')
          .toLowerCase(),
      );
    const tag = tagNames.indexOf(this.tag ?? '');
    this.matching = this.order.filter(
      (row) => (this.tag === undefined || tags[row]?.includes(tag)) && (!wanted || this.texts?.[row].includes(wanted)),
    );
    this.show(0);
  }

  private show(first: number): void {
    const { length } = this.matching;
    const shown = this.matching.slice(first, first + this.size);
    const text = (count: number): string => count.toLocaleString('en');
    this.first = first;
    find(this.root, 'tbody').innerHTML = shown.map((row) => rowHtml(this.data, row)).join('');
    const range = length > 0 ? `${text(first + 1)}–${text(first + shown.length)} of ${text(length)}` : 'No rows';
    find(this.root, '.count').textContent =
      length < this.order.length ? `${range} (from ${text(this.order.length)})` : range;
    find<HTMLButtonElement>(this.root, '.previous').disabled = first === 0;
    find<HTMLButtonElement>(this.root, '.next').disabled = first + this.size >= length;
  }
}
