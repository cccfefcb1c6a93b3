import type { AttributeType } from 'sluice-pm/sdk';
import { columnNames, MAX_COLUMNS, Sheet, tooWide } from './sheet.js';
import { TextColumn } from './text-column.js';
import { plainText } from './typed-cells.js';

const [TEXT, WHOLE, FRACTION] = [1, 2, 4];
const TYPES: Record<number, AttributeType> = { [WHOLE]: 'int', [FRACTION]: 'float', [WHOLE | FRACTION]: 'float' };

/**
 * Fills a sheet from a source in which each value has its own type, as in JSON and SQLite. A column that holds only
 * numbers is numbers, so that 1.234 is never in doubt. Any other is left to detection.
 */
export class LooseSheet {
  private readonly sheet: Sheet;
  /** For each column, the kinds of value that it has had. */
  private readonly kinds: number[] = [];
  private isFilled = false;

  constructor(file: string) {
    this.sheet = new Sheet(file);
  }

  /** Gives the index of the new column, which is empty in all earlier rows. */
  addColumn(name: string): number {
    const { sheet } = this;
    if (sheet.columns.length === MAX_COLUMNS) throw tooWide({ file: sheet.file });
    this.kinds.push(0);
    return sheet.columns.push(new TextColumn(name)) - 1;
  }

  set(index: number, value: unknown): void {
    if (value === null || value === undefined || value === '') return;
    const isWhole = typeof value === 'bigint' || Number.isSafeInteger(value);
    this.kinds[index] |= isWhole ? WHOLE : typeof value === 'number' ? FRACTION : TEXT;
    this.sheet.columns[index].set(this.sheet.length, typeof value === 'string' ? value : plainText(value));
    this.isFilled = true;
  }

  /** A row without any value is passed over. */
  endRow(line: number): void {
    if (this.isFilled) this.sheet.lines.push(line);
    this.isFilled = false;
  }

  end(): Sheet {
    const { sheet } = this;
    const names = columnNames(sheet.columns);
    for (const [index, column] of sheet.columns.entries()) {
      column.name = names[index];
      column.type = TYPES[this.kinds[index]];
    }
    return sheet;
  }
}
