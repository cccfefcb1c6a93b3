import { type Attribute, attributesFromText, attributesToText, dateAttribute } from './attribute.js';
import { type Column, ColumnBuilder } from './column.js';
import { type StringPool, StringPoolBuilder } from './string-pool.js';

/** What a row holds. These numbers are stored, so they never change. */
export const Cell = { absent: 0, string: 1, id: 2, int: 3, float: 4, boolean: 5, date: 6, nested: 7 } as const;

/** All the values of one key, by row. */
export class AttributeColumn {
  static readonly typeId: string = 'AttributeColumn';

  constructor(
    readonly key: string,
    readonly cells: Column,
    /** A number, a time in milliseconds, 0 or 1, or a code in `strings`. */
    readonly values: Column,
    readonly strings: StringPool,
    readonly offsets: Column,
    readonly nanos: Column,
    /** Where the columns above cannot say it all (nesting, a bigint, a repeated key): 1 + a code in `sideStore`. */
    readonly sideCodes: Column,
    private readonly sideStore: StringPool,
  ) {}

  get hasSideStore(): boolean {
    return this.sideStore.size > 0;
  }

  /** The row's attribute; the last one, if the key is repeated. */
  at(row: number): Attribute | undefined {
    if (this.sideCodes.get(row) !== 0) return this.allAt(row).at(-1);
    const cell = this.cells.get(row);
    const value = this.values.get(row);
    if (cell === Cell.date) return dateAttribute(this.key, value, this.offsets.get(row), this.nanos.get(row));
    return plainAttribute(this.key, cell, value, this.strings);
  }

  allAt(row: number): Attribute[] {
    const side = this.sideCodes.get(row);
    if (side !== 0) return attributesFromText(this.sideStore.get(side - 1));
    const attribute = this.at(row);
    return attribute ? [attribute] : [];
  }
}

function plainAttribute(
  key: string,
  cell: number,
  value: number,
  pool: Pick<StringPool, 'get'>,
): Attribute | undefined {
  switch (cell) {
    case Cell.string:
      return { key, type: 'string', value: pool.get(value) };
    case Cell.id:
      return { key, type: 'id', value: pool.get(value) };
    case Cell.int:
      return { key, type: 'int', value };
    case Cell.float:
      return { key, type: 'float', value };
    case Cell.boolean:
      return { key, type: 'boolean', value: value === 1 };
    default:
      return undefined;
  }
}

/** Writes one key's values into the row that is being built. The typed methods allocate nothing per value. */
export interface AttributeWriter {
  /** Whether the current row already has a value for this key. Writing another replaces it. */
  readonly isSet: boolean;
  /** What the current row has for this key. */
  current(): Attribute | undefined;
  string(value: string): void;
  /** A string's code, which an importer can remember and pass to `coded` to save looking the string up again. */
  codeOf(value: string): number;
  coded(code: number): void;
  int(value: number): void;
  float(value: number): void;
  boolean(value: boolean): void;
  /** Milliseconds since 1970 UTC, the zone in minutes east of UTC, and nanoseconds past the millisecond. */
  date(time: number, offset?: number, nanos?: number): void;
  /** Any attribute. Give several to keep a repeated key; the last is its value. */
  attribute(...attributes: Attribute[]): void;
}

/** @experimental One key's values, of one type, for some rows in a row. */
export interface ValueRun {
  readonly type: 'string' | 'int' | 'float' | 'boolean' | 'date';
  /** NaN where a row has none. A string is given by its code. Writing them may overwrite them. */
  readonly values: Float64Array;
  readonly offsets?: Int32Array;
  readonly nanos?: Int32Array;
}

export class AttributeColumnBuilder implements AttributeWriter {
  private readonly cells = new ColumnBuilder();
  private readonly values = new ColumnBuilder();
  private readonly offsets = new ColumnBuilder();
  private readonly nanos = new ColumnBuilder();
  private readonly sideCodes = new ColumnBuilder();
  private readonly strings = new StringPoolBuilder();
  private readonly sideStore = new StringPoolBuilder();

  constructor(
    private readonly key: string,
    private readonly cursor: { readonly row: number },
  ) {}

  get isSet(): boolean {
    return this.cells.length > this.cursor.row;
  }

  current(): Attribute | undefined {
    if (!this.isSet) return undefined;
    const { row } = this.cursor;
    const [cell, value, side] = [this.cells.get(row), this.values.get(row), this.sideCodes.get(row)];
    if (side !== 0) return attributesFromText(this.sideStore.get(side - 1)).at(-1);
    if (cell === Cell.date) return dateAttribute(this.key, value, this.offsets.get(row), this.nanos.get(row));
    return plainAttribute(this.key, cell, value, this.strings);
  }

  string(value: string): void {
    this.put(Cell.string, this.strings.codeOf(value));
  }

  codeOf(value: string): number {
    return this.strings.codeOf(value);
  }

  coded(code: number): void {
    this.put(Cell.string, code);
  }

  int(value: number): void {
    this.put(Cell.int, value);
  }

  float(value: number): void {
    this.put(Cell.float, value);
  }

  boolean(value: boolean): void {
    this.put(Cell.boolean, value ? 1 : 0);
  }

  date(time: number, offset = 0, nanos = 0): void {
    this.put(Cell.date, time);
    if (offset !== 0) this.offsets.set(this.cursor.row, offset);
    if (nanos !== 0) this.nanos.set(this.cursor.row, nanos);
  }

  attribute(...attributes: Attribute[]): void {
    const last = attributes[attributes.length - 1];
    if (last.type === 'string' || last.type === 'id') this.put(Cell[last.type], this.strings.codeOf(last.value));
    else if (last.type === 'date') this.date(last.value.getTime(), last.offset, last.nanos);
    else if (last.type === 'list' || last.type === 'container') this.put(Cell.nested, 0);
    else this.put(Cell[last.type], Number(last.value));
    if (attributes.length > 1 || last.children?.length || typeof last.value === 'bigint' || Array.isArray(last.value)) {
      this.sideCodes.set(
        this.cursor.row,
        1 + this.sideStore.codeOf(attributesToText(attributes.map((item) => ({ ...item, key: this.key })))),
      );
    }
  }

  /** @experimental */
  setRun({ type, values, offsets, nanos }: ValueRun): void {
    const { row } = this.cursor;
    if (values.includes(Number.NaN)) {
      const cells = new Uint8Array(values.length).fill(Cell[type]);
      clearGaps(values, cells);
      this.cells.setRun(row, cells);
    } else this.cells.fillRun(row, values.length, Cell[type]);
    this.values.setRun(row, values);
    if (offsets) this.offsets.setRun(row, offsets);
    if (nanos) this.nanos.setRun(row, nanos);
  }

  finish(rows: number): AttributeColumn {
    return new AttributeColumn(
      this.key,
      this.cells.finish(rows),
      this.values.finish(rows),
      this.strings.finish(),
      this.offsets.finish(rows),
      this.nanos.finish(rows),
      this.sideCodes.finish(rows),
      this.sideStore.finish(),
    );
  }

  private put(cell: number, value: number): void {
    const { row } = this.cursor;
    if (this.cells.length > row) for (const rest of [this.offsets, this.nanos, this.sideCodes]) rest.set(row, 0);
    this.cells.set(row, cell);
    this.values.set(row, value);
  }
}

function clearGaps(values: Float64Array, cells: Uint8Array): void {
  for (let at = 0; at < values.length; at++) {
    if (!Number.isNaN(values[at])) continue;
    values[at] = 0;
    cells[at] = Cell.absent;
  }
}
