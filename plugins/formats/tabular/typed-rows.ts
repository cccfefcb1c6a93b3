// A table row by row, for a format that makes something other than an event log of it.
import { type AttributeWriter, pagesOf } from 'sluice-pm/experimental';
import { InputError, type InputFile } from 'sluice-pm/sdk';
import { ColumnTypes, type TypingOptions } from './detection/column-types.js';
import { holdsLists } from './detection/role-values.js';
import { type CsvOptions, readCsv } from './sources/csv.js';
import type { Sheet } from './sources/sheet.js';
import { rowWriter } from './writing/cell-writers.js';

/** One row. It is valid only during the call that gets it. */
export interface TypedRow {
  readonly line: number;
  /** The cell of one of the columns that were asked for as text; empty for the column -1. */
  text(column: number): string;
  /** Writes the cells of the columns that were given writers, each with the type of its column. */
  writeValues(): void;
}

export class TypedRows {
  private constructor(private readonly sheet: Sheet) {}

  static async fromCsv(file: InputFile, options: CsvOptions, warn: (message: string) => void): Promise<TypedRows> {
    const sheet = await readCsv(file, options, warn);
    const { first } = sheet.overlong;
    if (first) throw new InputError({ file: file.name, line: first.line }, first.problem, `${first.cure}.`);
    for (const warning of [...sheet.warnings, ...(sheet.cutWarning ? [sheet.cutWarning] : [])])
      warn(`${file.name}: ${warning}`);
    return new TypedRows(sheet);
  }

  get names(): string[] {
    return this.sheet.columns.map(({ name }) => name);
  }

  /** What was decided about the file's layout. */
  get notes(): readonly string[] {
    return this.sheet.notes;
  }

  holdsLists(column: number): boolean {
    return holdsLists(this.sheet.columns[column]);
  }

  isEmpty(column: number): boolean {
    return this.sheet.columns[column].size === 1;
  }

  each(
    { texts, values }: { texts: readonly number[]; values: ReadonlyMap<number, AttributeWriter> },
    options: TypingOptions,
    visit: (row: TypedRow) => void,
  ): void {
    const { columns, lines } = this.sheet;
    const types = new ColumnTypes(this.sheet, options);
    const typed = Array.from(values, ([at, writer]) => ({ at, writer, write: types.writerFor(columns[at], writer) }));
    for (const [from, page] of pagesOf(lines)) {
      const rows = page.map((_, at) => from + at);
      const cells = columns.map((column, at) => (texts.includes(at) ? column.values(column.codesAt(rows)) : []));
      const writers = typed.map(({ at, writer, write }) => {
        const codes = columns[at].codesAt(rows);
        return { codes, write: rowWriter(write(codes), writer) };
      });
      let row = 0;
      const text = (column: number): string => (column < 0 ? '' : cells[column][row]);
      const writeValues = (): void => {
        for (const { codes, write } of writers) if (codes[row] !== 0) write(row);
      };
      for (; row < rows.length; row++) visit({ line: page[row], text, writeValues });
    }
  }
}
