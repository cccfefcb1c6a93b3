import type { Codec } from '../plugin/object-type.js';
import { type Attribute, type AttributeValue, plainValue, toAttribute, valueText } from './attribute.js';
import { type AttributeColumn, AttributeColumnBuilder, type AttributeWriter, Cell } from './attribute-column.js';
import { type Column, columnOf } from './column.js';

/** An attribute's values as small integers. */
export interface Categories {
  /** The distinct values as text, in order of first appearance. */
  readonly names: readonly string[];
  /** For each row, an index into `names`, or -1 where there is no value. */
  readonly codes: Column;
}

interface Stored {
  columns: ReadonlyMap<string, AttributeColumn>;
  length: number;
  selection?: Column;
}

/** The attributes of all of a log's events, or of all its cases: a column per key, and a row per event or case. */
export class AttributeTable {
  static readonly typeId: string = 'AttributeTable';
  static readonly codec: Codec<AttributeTable, Stored> = {
    version: 1,
    encode: ({ columns, length, selection }) => ({ columns, length, selection }),
    decode: ({ columns, length, selection }) => new AttributeTable(columns, length, selection),
  };

  /** @internal */
  constructor(
    private readonly columns: ReadonlyMap<string, AttributeColumn>,
    readonly length: number,
    /** For each row, its row in the columns; they are the same if this is absent. */
    private readonly selection?: Column,
  ) {}

  /** The keys that some row has, in order of first appearance in the source. */
  keys(): string[] {
    return [...this.columns.keys()].filter((key) => this.has(key));
  }

  /** Whether some row has this key. */
  has(key: string): boolean {
    const column = this.columns.get(key);
    if (!column) return false;
    for (let row = 0; row < this.length; row++) if (column.cells.get(this.stored(row)) !== Cell.absent) return true;
    return false;
  }

  attribute(row: number, key: string): Attribute | undefined {
    return this.columns.get(key)?.at(this.stored(row));
  }

  value(row: number, key: string): AttributeValue | undefined {
    const attribute = this.attribute(row, key);
    return attribute && plainValue(attribute);
  }

  attributes(row: number): Attribute[] {
    const stored = this.stored(row);
    const all: Attribute[] = [];
    for (const column of this.columns.values()) {
      if (column.cells.get(stored) !== Cell.absent) all.push(...column.allAt(stored));
    }
    return all;
  }

  /** A key's dates as milliseconds since 1970, with NaN where a row has none. */
  times(key: string): Column {
    return this.valuesOfKind(key, Cell.date, Cell.date);
  }

  /** A key's ints and floats, with NaN where a row has none. */
  numbers(key: string): Column {
    return this.valuesOfKind(key, Cell.int, Cell.float);
  }

  /** Codes a key's values, of whatever type. Each call makes one pass over the rows. */
  categories(key: string): Categories {
    const column = this.columns.get(key);
    if (!column) return { names: [], codes: { length: this.length, get: () => -1 } };
    const codeByName = new Map<string, number>();
    const codeOf = (name: string): number => {
      if (!codeByName.has(name)) codeByName.set(name, codeByName.size);
      return codeByName.get(name) as number;
    };
    const recoded = new Int32Array(column.strings.size).fill(-1);
    const codes = columnOf(this.length, (row) => {
      const stored = this.stored(row);
      const cell = column.cells.get(stored);
      if (cell === Cell.absent) return -1;
      if (cell > Cell.id) return codeOf(valueText(this.value(row, key) as AttributeValue));
      const pooled = column.values.get(stored);
      if (recoded[pooled] < 0) recoded[pooled] = codeOf(column.strings.get(pooled));
      return recoded[pooled];
    });
    return { names: [...codeByName.keys()], codes };
  }

  /** The given rows, in that order, over the same columns. */
  select(rows: Column): AttributeTable {
    const selection = columnOf(rows.length, (index) => this.stored(rows.get(index)));
    return new AttributeTable(this.columns, rows.length, selection);
  }

  private stored(row: number): number {
    return this.selection ? this.selection.get(row) : row;
  }

  private valuesOfKind(key: string, least: number, most: number): Column {
    const column = this.columns.get(key);
    const get = (row: number): number => {
      if (!column) return Number.NaN;
      const stored = this.stored(row);
      const cell = column.cells.get(stored);
      return cell >= least && cell <= most ? column.values.get(stored) : Number.NaN;
    };
    return { length: this.length, get };
  }
}

/** Builds an attribute table row by row. */
export class AttributeTableBuilder {
  private readonly columns = new Map<string, AttributeColumnBuilder>();
  private readonly cursor = { row: 0 };

  /** The number of finished rows. */
  get length(): number {
    return this.cursor.row;
  }

  /** The writer of a key. It stays valid for all later rows. */
  writer(key: string): AttributeWriter {
    const column = this.columns.get(key) ?? new AttributeColumnBuilder(key, this.cursor);
    this.columns.set(key, column);
    return column;
  }

  /** Sets plain values in the current row, skipping those that are `undefined`. */
  setAll(values: Readonly<Record<string, AttributeValue | undefined>>): void {
    for (const [key, value] of Object.entries(values)) {
      if (value !== undefined) this.writer(key).attribute(toAttribute(key, value));
    }
  }

  endRow(): void {
    this.cursor.row++;
  }

  finish(): AttributeTable {
    const columns = new Map([...this.columns].map(([key, column]) => [key, column.finish(this.length)]));
    return new AttributeTable(columns, this.length);
  }
}
