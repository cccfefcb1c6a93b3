import type { Monitor } from '../plugin/context.js';
import type { Codec } from '../plugin/object-type.js';
import { type Attribute, type AttributeValue, plainValue, toAttribute, valueText } from './attribute.js';
import {
  type AttributeColumn,
  AttributeColumnBuilder,
  type AttributeWriter,
  Cell,
  type ValueRun,
} from './attribute-column.js';
import { AttributeCursor } from './attribute-cursor.js';
import { parseAttribute } from './attribute-text.js';
import { type Column, ColumnBuilder, columnOf, PAGE_SIZE, PagedColumn } from './column.js';
import { Keys } from './keys.js';
import { Chosen, PageReader } from './page-reader.js';
import { categoriesOfStrings, holdsOnlyDates, timeRangeOf } from './scans.js';

/** An attribute's values as small integers. */
export interface Categories {
  /** The distinct values as text, in order of first appearance. */
  readonly names: readonly string[];
  /** For each row, an index into `names`, or -1 where there is no value. */
  readonly codes: Column;
}

/** A column, and for each row of the table its row in the column; they are the same if `rows` is absent. */
interface Selected {
  readonly column: AttributeColumn;
  readonly rows: Column | undefined;
}

const MOST_REMEMBERED = 4;

interface Stored {
  columns: ReadonlyMap<string, Selected>;
  length: number;
}

/** The attributes of all of a log's events, or of all its cases: a column per key, and a row per event or case. */
export class AttributeTable {
  static readonly typeId: string = 'AttributeTable';
  static readonly codec: Codec<AttributeTable, Stored> = {
    version: 1,
    encode: ({ columns, length }) => ({ columns, length }),
    decode: ({ columns, length }) => new AttributeTable(columns, length),
  };

  readonly #categories = new Map<string, Categories>();

  /** @internal */
  constructor(
    private readonly columns: ReadonlyMap<string, Selected>,
    readonly length: number,
  ) {}

  /** The keys that some row has, in order of first appearance in the source. */
  keys(): string[] {
    return [...this.columns.keys()].filter((key) => this.has(key));
  }

  /** Whether some row has this key. */
  has(key: string): boolean {
    const selected = this.columns.get(key);
    if (!selected) return false;
    for (let row = 0; row < this.length; row++) {
      if (selected.column.cells.get(stored(selected, row)) !== Cell.absent) return true;
    }
    return false;
  }

  attribute(row: number, key: string): Attribute | undefined {
    const selected = this.columns.get(key);
    return selected?.column.at(stored(selected, row));
  }

  value(row: number, key: string): AttributeValue | undefined {
    const attribute = this.attribute(row, key);
    return attribute && plainValue(attribute);
  }

  attributes(row: number): Attribute[] {
    const all: Attribute[] = [];
    for (const selected of this.columns.values()) {
      const at = stored(selected, row);
      if (selected.column.cells.get(at) === Cell.absent) continue;
      if (selected.column.hasSideStore) all.push(...selected.column.allAt(at));
      else all.push(selected.column.at(at) as Attribute);
    }
    return all;
  }

  cursor(key: string): AttributeCursor {
    const selected = this.columns.get(key);
    return new AttributeCursor(selected?.column, selected?.rows);
  }

  /** Those of a key's attributes that hold others. It is quick where there are none. */
  *nested(key: string): IterableIterator<Attribute> {
    const selected = this.columns.get(key);
    if (!selected?.column.hasSideStore) return;
    for (let row = 0; row < this.length; row++) {
      const all = selected.column.allAt(stored(selected, row));
      yield* all.filter(({ children, value }) => children?.length || Array.isArray(value));
    }
  }

  /** A key's dates as milliseconds since 1970, with NaN where a row has none. */
  times(key: string): Column {
    const selected = this.columns.get(key);
    if (selected && holdsOnlyDates(selected.column))
      return selected.rows ? new Chosen(selected.column.values, selected.rows) : selected.column.values;
    return this.valuesOfKind(key, Cell.date, Cell.date);
  }

  /** The earliest and the latest of a key's dates, in milliseconds since 1970; infinite if it has none. */
  timeRange(key: string): [first: number, last: number] {
    const selected = this.columns.get(key);
    return selected
      ? timeRangeOf(selected.column, selected.rows)
      : [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  }

  /** A key's ints and floats, with NaN where a row has none. */
  numbers(key: string): Column {
    return this.valuesOfKind(key, Cell.int, Cell.float);
  }

  /** Codes a key's values, of whatever type. It makes one pass over the rows, and remembers the last few keys. */
  categories(key: string): Categories {
    const known = this.#categories.get(key) ?? this.categorise(key);
    if (this.#categories.size > MOST_REMEMBERED) this.#categories.clear();
    this.#categories.set(key, known);
    return known;
  }

  private categorise(key: string): Categories {
    const selected = this.columns.get(key);
    if (!selected) return { names: [], codes: { length: this.length, get: () => -1 } };
    const { column } = selected;
    const ofStrings = selected.rows ? undefined : categoriesOfStrings(column);
    if (ofStrings) return ofStrings;
    const codeByName = new Map<string, number>();
    const codeOf = (name: string): number => {
      if (!codeByName.has(name)) codeByName.set(name, codeByName.size);
      return codeByName.get(name) as number;
    };
    const recoded = new Int32Array(column.strings.size).fill(-1);
    const [cells, values] = [column.cells, column.values].map((each) => new PageReader(each, selected.rows));
    const codes = new ColumnBuilder();
    for (let number = 0; number < cells.pageCount; number++) {
      const [kinds, page] = [cells.page(number), values.page(number)];
      for (let at = 0; at < page.length; at++) {
        const pooled = page[at] | 0;
        if (kinds[at] === Cell.absent) page[at] = -1;
        else if (kinds[at] > Cell.id)
          page[at] = codeOf(valueText(this.value(number * PAGE_SIZE + at, key) as AttributeValue));
        else {
          if (recoded[pooled] < 0) recoded[pooled] = codeOf(column.strings.get(pooled));
          page[at] = recoded[pooled];
        }
      }
      codes.setRun(number * PAGE_SIZE, page);
    }
    return { names: [...codeByName.keys()], codes: codes.finish(this.length) };
  }

  /** The given rows, in that order, over the same columns. */
  select(rows: Column): AttributeTable {
    const composed = new Map<Column | undefined, Column>();
    const columns = new Map<string, Selected>();
    for (const [key, selected] of this.columns) {
      const known = !selected.rows && rows instanceof PagedColumn ? rows : composed.get(selected.rows);
      const chosen = known ?? columnOf(rows.length, (index) => stored(selected, rows.get(index)));
      composed.set(selected.rows, chosen);
      columns.set(key, { column: selected.column, rows: chosen });
    }
    return new AttributeTable(columns, rows.length);
  }

  /** The same rows in columns of their own, without anything that a selection has left out. */
  compacted(monitor: Monitor): AttributeTable {
    const columns = new Map<string, Selected>();
    for (const [key, selected] of this.columns) {
      const cursor = { row: 0 };
      const copy = new AttributeColumnBuilder(key, cursor);
      for (; selected.rows && cursor.row < this.length; cursor.row++) {
        if (cursor.row % 65_536 === 0) monitor.checkpoint();
        const attributes = selected.column.allAt(stored(selected, cursor.row));
        if (attributes.length > 0) copy.attribute(...attributes);
      }
      const column = selected.rows ? copy.finish(this.length) : selected.column;
      if (this.has(key)) columns.set(key, { column, rows: undefined });
    }
    return new AttributeTable(columns, this.length);
  }

  /** This table with the columns of another, of the same length, added or put in place of its own. Nothing is copied. */
  withColumns(other: AttributeTable): AttributeTable {
    if (other.length !== this.length) throw new RangeError(`A table of ${this.length} rows got ${other.length}.`);
    return new AttributeTable(new Map([...this.columns, ...other.columns]), this.length);
  }

  private valuesOfKind(key: string, least: number, most: number): Column {
    const selected = this.columns.get(key);
    const get = (row: number): number => {
      if (!selected) return Number.NaN;
      const at = stored(selected, row);
      const cell = selected.column.cells.get(at);
      return cell >= least && cell <= most ? selected.column.values.get(at) : Number.NaN;
    };
    return { length: this.length, get };
  }
}

function stored({ rows }: Selected, row: number): number {
  return rows ? rows.get(row) : row;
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

  /** Sets plain values in the current row, skipping those that are `undefined` or `null`. A time may be ISO 8601 text. */
  setAll(values: Readonly<Record<string, AttributeValue | null | undefined>>): void {
    for (const [key, value] of Object.entries(values)) {
      if (value === undefined || value === null) continue;
      const time =
        typeof value === 'string' && (key === Keys.time || key === Keys.start) && parseAttribute(key, 'date', value);
      this.writer(key).attribute(time || toAttribute(key, value));
    }
  }

  /** Sets attributes in the current row. */
  add(attributes: Iterable<Attribute>): void {
    for (const attribute of attributes) this.writer(attribute.key).attribute(attribute);
  }

  /** @experimental Sets a key in the current row and those after it, each of which must still be ended. */
  setRun(key: string, run: ValueRun): void {
    (this.writer(key) as AttributeColumnBuilder).setRun(run);
  }

  endRow(): void {
    this.cursor.row++;
  }

  /** @experimental Ends that many rows. */
  endRows(count: number): void {
    this.cursor.row += count;
  }

  finish(): AttributeTable {
    const columns = new Map(
      [...this.columns].map(([key, column]) => [key, { column: column.finish(this.length), rows: undefined }]),
    );
    return new AttributeTable(columns, this.length);
  }
}
