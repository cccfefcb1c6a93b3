import { type Column, PAGE_SIZE, PagedColumn } from './column.js';
import { gather } from './gather.js';

/** A column of codes, seen through a table that gives each its new number. */
export class Renumbered implements Column {
  readonly length: number;

  constructor(
    readonly codes: Column,
    readonly numbers: Int32Array,
  ) {
    this.length = codes.length;
  }

  get(index: number): number {
    return this.numbers[this.codes.get(index)];
  }
}

/** Some entries of a column, as a filtered log sees it. */
export class Chosen implements Column {
  readonly length: number;

  constructor(
    readonly column: Column,
    readonly rows: Column,
  ) {
    this.length = rows.length;
  }

  get(index: number): number {
    return this.column.get(this.rows.get(index));
  }
}

/** Reads a column a page at a time, which is several times as fast as entry by entry. */
export class PageReader {
  private readonly values: Float64Array;

  /** With `rows`, it reads those entries of the column. */
  constructor(
    private readonly column: Column,
    private readonly rows?: Column,
  ) {
    this.values = new Float64Array(Math.min(PAGE_SIZE, (rows ?? column).length));
  }

  get pageCount(): number {
    return Math.ceil((this.rows ?? this.column).length / PAGE_SIZE);
  }

  /** The entries of a page, valid until the next call. */
  page(number: number): Float64Array {
    return this.copy(number, this.values);
  }

  /** Puts the entries of a page at the start of `target`, and gives that part of it. */
  copy<T extends Float64Array | Int32Array>(number: number, target: T): T {
    const { column, rows } =
      this.column instanceof Chosen && !this.rows ? this.column : { column: this.column, rows: this.rows };
    const renumbered = !rows && column instanceof Renumbered ? column : undefined;
    const [source, from] = [rows ?? renumbered?.codes ?? column, number * PAGE_SIZE];
    const values = target.subarray(0, Math.min(PAGE_SIZE, source.length - from));
    if (source instanceof PagedColumn) source.copyPage(number, values);
    else for (let at = 0; at < values.length; at++) values[at] = source.get(from + at);
    if (rows && values.length > 0) gather(column, new Int32Array(values), values);
    if (renumbered) for (let at = 0; at < values.length; at++) values[at] = renumbered.numbers[values[at]];
    return values as T;
  }

  /** The one value of a page that is known to have only one. */
  constant(number: number): number | undefined {
    return !this.rows && this.column instanceof PagedColumn ? this.column.constant(number) : undefined;
  }
}
