import type { AttributeType } from './attribute.js';
import type { AttributeColumn } from './attribute-column.js';
import type { Column } from './column.js';

const TYPES = [undefined, 'string', 'id', 'int', 'float', 'boolean', 'date', 'other'] as const;

/** Reads one key's values row by row without making an object for each, for exporters of large logs. */
export class AttributeCursor {
  private at = 0;

  /** @internal Use `AttributeTable.cursor`. */
  constructor(
    private readonly column: AttributeColumn | undefined,
    private readonly rows: Column | undefined,
  ) {}

  /** Goes to a row and gives its type. `other` is what only `AttributeTable.attribute` can give whole. */
  moveTo(row: number): Exclude<AttributeType, 'list' | 'container'> | 'other' | undefined {
    if (!this.column) return undefined;
    this.at = this.rows ? this.rows.get(row) : row;
    return this.column.sideCodes.get(this.at) === 0 ? TYPES[this.column.cells.get(this.at)] : 'other';
  }

  /** A number, 0 or 1, a time in milliseconds, or for text a small code that no other text of this key has. */
  get value(): number {
    return this.column?.values.get(this.at) ?? 0;
  }

  get text(): string {
    return this.column?.strings.get(this.value) ?? '';
  }

  /** A date's zone, in minutes east of UTC. */
  get offset(): number {
    return this.column?.offsets.get(this.at) ?? 0;
  }

  /** A date's nanoseconds past the millisecond. */
  get nanos(): number {
    return this.column?.nanos.get(this.at) ?? 0;
  }
}
