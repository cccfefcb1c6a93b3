import type { AttributeWriter } from 'sluice-pm/experimental';
import {
  type Attribute,
  type AttributeTableBuilder,
  type AttributeType,
  Keys,
  parseAttribute,
  type Timestamp,
} from 'sluice-pm/sdk';
import type { AttributeReader } from './attribute-reader.js';
import { type Issues, quoted } from './issues.js';
import type { TagValue } from './scanner/value.js';
import { StringCodes } from './string-codes.js';
import { scanDate, spareKey } from './values.js';

/** More than a table has columns, so that any table can be written as XES and read again. */
export const MAX_KEYS = 20_000;
/** Results change where an event lacks one of these. Other attributes are often left out, whatever the globals say. */
const NEEDED: readonly string[] = [Keys.name, Keys.time];

/** Writes the attributes of traces, or of events, into their table. */
export class RowWriter {
  private readonly writers = new Map<string, AttributeWriter>();
  private readonly strings = new Map<string, StringCodes>();
  private readonly stamp: Timestamp = { time: 0, offset: 0, nanos: 0, zoned: true };
  private readonly globals: { key: string; writer?: AttributeWriter }[] = [];
  /** Where the current row began. */
  line = 0;

  constructor(
    readonly scope: 'trace' | 'event',
    private readonly table: AttributeTableBuilder,
    private readonly reader: AttributeReader,
    private readonly issues: Issues,
  ) {}

  get keyCount(): number {
    return this.writers.size;
  }

  writer(key: string): AttributeWriter {
    const writer = this.writers.get(key) ?? this.table.writer(key);
    this.writers.set(key, writer);
    return writer;
  }

  stringCodes(key: string): StringCodes {
    const codes = this.strings.get(key) ?? new StringCodes(this.writer(key));
    this.strings.set(key, codes);
    return codes;
  }

  /** Writes a value that needs no remark. False if it needs one, or is of a rare kind. A string comes with `strings`. */
  writePlain(writer: AttributeWriter, type: AttributeType, value: TagValue, strings?: StringCodes): boolean {
    if (writer.isSet) return false;
    if (strings) {
      writer.coded(strings.codeOf(value));
    } else if (type === 'date') {
      const { stamp } = this;
      if (!scanDate(value.bytes, value.start, value.end, stamp)) return false;
      writer.date(stamp.time, stamp.offset, stamp.nanos);
    } else {
      const attribute = parseAttribute('', type, value.text());
      if (!attribute || typeof attribute.value === 'bigint') return false;
      writer.attribute(attribute);
    }
    return true;
  }

  write(given: Attribute, line: number): void {
    const attribute = this.reader.typed(given, this.scope, line);
    if (attribute === 'misfit') this.setAside(given);
    if (attribute === 'misfit' || !attribute) return;
    const writer = this.writer(attribute.key);
    const earlier = writer.current();
    if (earlier) this.reader.repeated(earlier.key, this.setAside(earlier), line);
    writer.attribute(attribute);
  }

  require(key: string): void {
    if (!this.globals.some((global) => global.key === key)) this.globals.push({ key, writer: undefined });
  }

  /** Reports the global attributes that the current row lacks. */
  checkGlobals(): void {
    for (const global of this.globals) {
      global.writer ??= this.writers.get(global.key);
      if (global.writer?.isSet) continue;
      this.issues.add(
        'global',
        this.line,
        `the ${this.scope} lacks the global attribute ${quoted(global.key)}.`,
        NEEDED.includes(global.key),
      );
    }
  }

  private setAside(attribute: Attribute): string {
    const key = spareKey(attribute.key, (spare) => this.writers.get(spare)?.isSet ?? false);
    this.writer(key).attribute({ ...attribute, key });
    return key;
  }
}
