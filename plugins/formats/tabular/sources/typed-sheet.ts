import { type AttributeType, InputError } from 'sluice-pm/sdk';
import { endlessWarning, MomentColumn, setCount } from './moment-column.js';
import { Sheet } from './sheet.js';
import type { TextColumn } from './text-column.js';

const MAX_EXPANSION = 500;
const ALWAYS_ALLOWED_BYTES = 64 << 20;

/** How to read a column of a format that stores columns and their types. */
export type TypedColumn = { readonly name: string } & (
  | { readonly type: AttributeType; text(value: unknown): string }
  | {
      readonly type: 'date';
      readonly isLocal: boolean;
      /** A `bigint` counts 10^-`digits` seconds since 1970. A `number` is always milliseconds. */
      readonly digits: number;
    }
);

/** Fills a sheet column by column, some rows at a time. A row's line is its number, from 1. */
export class TypedSheet {
  private readonly sheet: Sheet;
  private rowsRead = 0;

  constructor(
    file: string,
    private readonly columns: readonly TypedColumn[],
  ) {
    const sheet = new Sheet(file);
    sheet.declare(columns);
    sheet.columns = sheet.columns.map((column, index) => {
      const typed = columns[index];
      return 'isLocal' in typed ? new MomentColumn(column.name, typed.isLocal) : column;
    });
    this.sheet = sheet;
  }

  /** Adds `count` rows, given as a list of values for each column. Rows without any value are passed over. */
  add(values: readonly ArrayLike<unknown>[], count: number): void {
    const { sheet } = this;
    const rows = new Int32Array(count);
    for (let at = 0; at < count; at++) {
      let filled = 0;
      while (filled < values.length && isEmpty(values[filled][at])) filled++;
      rows[at] = filled < values.length ? sheet.length : -1;
      if (filled < values.length) sheet.lines.push(this.rowsRead + at + 1);
    }
    this.rowsRead += count;
    for (const [index, typed] of this.columns.entries()) {
      const column = sheet.columns[index];
      if ('text' in typed) setTexts(column, rows, values[index], typed.text);
      else setMoments(column as MomentColumn, rows, values[index], typed.digits);
    }
  }

  end(): Sheet {
    const { sheet } = this;
    for (const column of sheet.columns)
      if (column instanceof MomentColumn && column.hasEndless) sheet.warnings.push(endlessWarning(column.name));
    return sheet;
  }
}

/** Gives a function that adds up what a file of `size` bytes unpacks to, and refuses the file once that is too much. */
export function limitExpansion(file: string, size: number): (bytes: number) => void {
  let left = Math.max(ALWAYS_ALLOWED_BYTES, size * MAX_EXPANSION);
  return (bytes) => {
    left -= bytes;
    if (left >= 0) return;
    const problem = `it unpacks to more than ${MAX_EXPANSION} times its size, which is the limit.`;
    throw new InputError({ file }, problem, 'Export it as CSV.');
  };
}

function isEmpty(value: unknown): boolean {
  return value === null || value === undefined || value === '' || Number.isNaN(value);
}

function setTexts(column: TextColumn, rows: Int32Array, values: ArrayLike<unknown>, text: (value: unknown) => string) {
  for (let at = 0; at < rows.length; at++) {
    const value = values[at];
    if (!isEmpty(value)) column.set(rows[at], typeof value === 'string' ? value : text(value));
  }
}

function setMoments(column: MomentColumn, rows: Int32Array, values: ArrayLike<unknown>, digits: number): void {
  for (let at = 0; at < rows.length; at++) {
    const value = values[at];
    if (typeof value === 'bigint') setCount(column, rows[at], value, digits);
    else if (typeof value === 'number') column.setMoment(rows[at], value, 0);
  }
}
