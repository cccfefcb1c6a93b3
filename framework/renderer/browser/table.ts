import { PAGE_ROWS, type TableData } from '../table-data.js';
import { type PageRequest, type TablePage, TablePages } from '../table-pages.js';
import { dataOf, find } from './dom.js';
import type { PageServer } from './server.js';

type Remote = Pick<TableData, 'kinds'> & { readonly key: string; readonly length: number };

/** The controls of a table. Only one page of rows is ever in the document. */
export class LiveTable {
  private static readonly all = new WeakMap<HTMLElement, LiveTable>();
  /** Called when the reader takes the tag's filter away. */
  onTagCleared = (): void => {};
  private readonly kinds: TableData['kinds'];
  private readonly length: number;
  private readonly fetch: (request: PageRequest) => TablePage | Promise<TablePage>;
  private request: PageRequest = { first: 0, size: PAGE_ROWS, search: '', expanded: [] };

  constructor(
    readonly root: HTMLElement,
    server?: PageServer,
  ) {
    LiveTable.all.set(root, this);
    const data = dataOf<TableData | Remote>(root);
    this.kinds = data.kinds;
    if ('key' in data) {
      this.length = data.length;
      this.fetch = (request) => (server as PageServer).rows(data.key, request);
    } else {
      const pages = new TablePages(data);
      this.length = data.rows.length;
      this.fetch = (request) => pages.page(request);
    }
    const [search, sizes] = [find<HTMLInputElement>(root, 'input'), find<HTMLSelectElement>(root, 'select')];
    search.oninput = () => this.show({ first: 0, search: search.value });
    sizes.onchange = () => this.show({ first: 0, size: Number(sizes.value) });
    find(root, '.previous').onclick = () => this.show({ first: this.request.first - this.request.size });
    find(root, '.next').onclick = () => this.show({ first: this.request.first + this.request.size });
    find(root, '.tag').onclick = () => {
      this.showTag(undefined);
      this.onTagCleared();
    };
    find(root, 'tbody').onclick = (event) => {
      const { expand } = (event.target as HTMLElement).dataset;
      if (!expand) return;
      event.stopPropagation();
      this.show({ expanded: [...this.request.expanded, Number(expand)] });
    };
    for (const head of root.querySelectorAll('th')) head.onclick = () => this.sort(head);
    root.classList.toggle('short', this.length <= PAGE_ROWS);
    // A table that has a tab of the workbench to itself has room for more.
    if (server && root.closest('.picture > .blocks > .block:only-child')) sizes.value = '50';
    this.show({ size: Number(sizes.value) });
  }

  static of(root: HTMLElement): LiveTable | undefined {
    return LiveTable.all.get(root);
  }

  /** Shows only the rows with a tag, or all of them again. */
  showTag(tag: string | undefined, label = tag): void {
    Object.assign(find(this.root, '.tag'), { hidden: tag === undefined, textContent: `Only: ${label} ✕` });
    this.show({ first: 0, tag });
  }

  private sort(head: HTMLTableCellElement): void {
    const column = head.cellIndex;
    const descending = head.ariaSort ? head.ariaSort === 'ascending' : this.kinds[column] !== 'text';
    for (const other of this.root.querySelectorAll('th')) other.removeAttribute('aria-sort');
    head.setAttribute('aria-sort', descending ? 'descending' : 'ascending');
    this.show({ first: 0, sort: { column, descending } });
  }

  private show(changes: Partial<PageRequest>): void {
    const request = { ...this.request, ...changes };
    this.request = request;
    const page = this.fetch(request);
    if (page instanceof Promise) void page.then((late) => this.request === request && this.draw(late));
    else this.draw(page);
  }

  private draw({ html, matching }: TablePage): void {
    const { first, size } = this.request;
    const text = (count: number): string => count.toLocaleString('en');
    const last = Math.min(matching, first + size);
    const range = matching > 0 ? `${text(first + 1)}–${text(last)} of ${text(matching)}` : 'No rows';
    find(this.root, 'tbody').innerHTML = html;
    find(this.root, '.count').textContent = matching < this.length ? `${range} (from ${text(this.length)})` : range;
    find<HTMLButtonElement>(this.root, '.previous').disabled = first === 0;
    find<HTMLButtonElement>(this.root, '.next').disabled = last >= matching;
  }
}
