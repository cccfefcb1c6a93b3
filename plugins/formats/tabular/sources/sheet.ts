import { counted, pagesOf } from 'sluice-pm/experimental';
import { type AttributeType, ColumnBuilder, type FilePlace, InputError } from 'sluice-pm/sdk';
import { findHeader } from '../detection/header.js';
import { uniqueNames } from './grid.js';
import { TextColumn } from './text-column.js';

export const MAX_COLUMNS = 16_384;
/** The most rows under a table that are taken for notes. */
export const MAX_NOTES = 50;
const HEAD_ROWS = 100;

/** A row of a file, with the line that it starts on. */
export interface Row {
  readonly cells: readonly string[];
  readonly line: number;
}

/** A row that cannot be an event. */
export interface Fault {
  readonly line: number;
  readonly column?: string;
  readonly problem: string;
  readonly cure: string;
}

/** Gathers the rows of a file or a query into columns of text. */
export class Sheet {
  columns: TextColumn[] = [];
  lines = new ColumnBuilder();
  /** What was decided about the file's layout, to tell the user. */
  readonly notes: string[] = [];
  /** What may have been misread or left out. */
  readonly warnings: string[] = [];
  /** Set if the last row looks cut short. It may yet turn out to be a note. */
  cutWarning?: string;
  /** Whether the file can have titles and notes around the table, as text and worksheets can. */
  isFreeForm = false;
  /** The rows that have more cells than the header: the first, how many, and as many as could be notes. */
  readonly overlong: { first?: Fault; count: number; readonly rows: Row[] } = { count: 0, rows: [] };
  /** Whether the file's layout suggests that a comma is the decimal mark. */
  prefersComma = false;
  /** The parameters that were detected while reading, such as the separator. */
  readonly detected: Record<string, string> = {};
  /** Days to add to a day number, in a workbook that counts from 1904. */
  dayShift = 0;
  /** The rows that have fewer cells than the header: how many, and the line of the last. */
  readonly short = { count: 0, line: 0 };
  private head: Row[] | undefined = [];
  /** The names as the file spells them. */
  header: readonly string[] = [];

  /** `headerLine` is the line of the header, or 0 for none; without it, the header is looked for. */
  constructor(
    readonly file: string,
    private readonly headerLine?: number,
  ) {}

  get length(): number {
    return this.lines.length;
  }

  /** For a format that names and types its columns itself. */
  declare(columns: readonly { name: string; type?: AttributeType; holdsDurations?: boolean }[]): void {
    if (columns.length > MAX_COLUMNS) throw tooWide({ file: this.file });
    const names = columnNames(columns);
    this.columns = columns.map(({ type, holdsDurations }, index) => new TextColumn(names[index], type, holdsDurations));
    this.head = undefined;
  }

  add(cells: readonly string[], line: number): void {
    let width = cells.length;
    while (width > 0 && cells[width - 1] === '') width--;
    if (width === 0) return;
    if (this.head) {
      if (line < (this.headerLine ?? 0)) return;
      if (this.head.push({ cells: [...cells], line }) === HEAD_ROWS) this.end();
      return;
    }
    const { columns, header } = this;
    if (width > columns.length) {
      const problem = `the row has ${counted(width, 'cell')}, but the header has ${columns.length}.`;
      this.overlong.first ??= { line, problem, cure: 'Put quotes around text that holds the separator' };
      if (this.overlong.count++ < MAX_NOTES) this.overlong.rows.push({ cells: [...cells], line });
      return;
    }
    // Files that were joined, and reports that were printed, repeat their header.
    if (cells[0] === header[0] && header.every((name, index) => (cells[index] ?? '').replace('\uFEFF', '') === name)) {
      if (this.notes.length < 5) this.notes.push(`line ${line} repeats the header`);
      return;
    }
    if (cells.length < columns.length) [this.short.count, this.short.line] = [this.short.count + 1, line];
    const row = this.length;
    for (let index = 0; index < width; index++) columns[index].set(row, cells[index]);
    this.lines.push(line);
  }

  end(): void {
    const { head, headerLine } = this;
    if (!head) return;
    this.isFreeForm = true;
    if (head.length === 0) {
      const problem = headerLine ? `it has no line ${headerLine}.` : 'the file has no rows.';
      throw new InputError({ file: this.file }, problem, headerLine ? 'Check header=.' : 'Export it again.');
    }
    const { first, named } = headerLine === undefined ? findHeader(head) : { first: 0, named: headerLine > 0 };
    if (first > 0) this.notes.push(`the table starts on line ${head[first].line}`);
    if (!named && headerLine === undefined) this.notes.push('it has no header');
    const rows = head.slice(first);
    this.header = named ? rows[0].cells : [];
    // R writes no name over its row numbers.
    const data = rows.slice(Number(named));
    const numbered =
      named &&
      data.length > 0 &&
      data.every(
        ({ cells }, index) =>
          cells.length === this.header.length + 1 && cells[0] === String(index + 1) && cells.at(-1) !== '',
      );
    const names = named
      ? [...(numbered ? [''] : []), ...this.header]
      : Array.from({ length: Math.max(...rows.map(({ cells }) => cells.length)) }, () => '');
    this.declare(names.map((name) => ({ name })));
    for (const { cells, line } of data) this.add(cells, line);
  }

  /** Keeps only the first rows. */
  shorten(length: number): void {
    const kept = new ColumnBuilder();
    for (const [from, lines] of pagesOf(this.lines, length)) kept.setRun(from, lines);
    this.lines = kept;
  }

  place(column: TextColumn, code: number): FilePlace {
    return { file: this.file, line: this.lines.get(column.firstRowOf(code)), column: column.name };
  }
}

export function tooWide(place: FilePlace): InputError {
  return new InputError(place, `it has more than ${MAX_COLUMNS} columns, which is the limit.`, 'Remove some.');
}

/** Names that are neither empty nor repeated. */
export function columnNames(columns: readonly { name: string }[]): string[] {
  return uniqueNames(columns.map(({ name }, index) => name.trim() || `column ${index + 1}`));
}
