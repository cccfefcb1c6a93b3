import type { Format } from '../view/format.js';
import { Portable } from './object-type.js';

/** Says how one field of a table's rows is headed and shown. */
export interface TableColumn {
  readonly key: string;
  /** The heading for people; exports use the key. */
  readonly label?: string;
  readonly format?: Format;
  /** Its values were chosen, not measured, as in a sweep. The report charts the other numbers against it. */
  readonly independent?: boolean;
  /** Shorter texts that people see in place of some values, such as a file's name for its path. Data keeps the values. */
  readonly shown?: ReadonlyMap<string, string>;
}

/** A result that can be put as one table. Extend it, and every exporter of tables takes your type. */
export abstract class Tabular extends Portable {
  static readonly typeId: string = 'Tabular';

  abstract toTable(): Table<object>;
}

/** Rows of plain values. Its JSON is the list of rows. Extend it with a `typeId` to give a list a type of its own. */
export class Table<Row extends object = Record<string, unknown>> extends Tabular {
  static override readonly typeId: string = 'Table';
  readonly columns: readonly TableColumn[];

  /** Without `columns`, there is one for each key of the rows, in order of appearance. */
  constructor(
    readonly rows: readonly Row[],
    columns?: readonly TableColumn[],
  ) {
    super();
    this.columns = columns ?? [...new Set(rows.flatMap((row) => Object.keys(row)))].map((key) => ({ key }));
  }

  get length(): number {
    return this.rows.length;
  }

  /** A row's values, in the order of the columns. */
  cells(row: Row): unknown[] {
    return this.columns.map(({ key }) => (Object.hasOwn(row, key) ? (row as Record<string, unknown>)[key] : null));
  }

  [Symbol.iterator](): Iterator<Row> {
    return this.rows[Symbol.iterator]();
  }

  toTable(): Table<object> {
    return this;
  }

  toJSON(): readonly Row[] {
    return this.rows;
  }
}

/** A row's values as people see them: with each column's `shown` texts put in. */
export function shownCells(table: Table<object>, row: object): unknown[] {
  return table.cells(row).map((value, column) => table.columns[column].shown?.get(value as string) ?? value);
}
