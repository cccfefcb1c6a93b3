// Reads times as a table's columns are read, for a format that meets them one at a time.
import { type FilePlace, parseTimestamp, type Timestamp, type TimeZone } from 'sluice-pm/sdk';
import { TextColumn } from '../../sources/text-column.js';
import { orderEvidence } from './date-column.js';
import { countFormat, type DateReader, dateReader } from './date-format.js';
import { settleDates } from './date-order.js';
import { readDate, readStamp } from './read-date.js';

/** Stands in for a time whose reading is not yet settled. */
const PENDING: Timestamp = { time: 1e12, offset: 0, nanos: 0, zoned: true };

/**
 * Some spellings depend on the rest of the file: whether 03/04/2024 has the day first, and whether 45000 counts days.
 * Those are only noted at first. If `settle` says that there were any, the file must be read again.
 */
export class TimeReader {
  /** How many times were numbers in no usual unit, and were taken for seconds since 1970. */
  smallNumbers = 0;
  private readonly dates = new TextColumn('');
  private readonly attributeDates = new TextColumn('');
  /** The unit of each number that may count days; `undefined` for one that cannot. */
  private readonly dayUnits = new Set<string | undefined>();
  private readonly readers = new Map<string, DateReader>();
  private settled?: { readonly date: DateReader; readonly attribute: DateReader; readonly dayUnit?: string };

  constructor(
    private readonly zone: TimeZone,
    private readonly dateFormat?: string,
  ) {
    if (dateFormat !== undefined) this.readerFor(dateFormat);
  }

  /** Takes text, a number or a Date. Gives `undefined` for what is no time. */
  read(value: unknown): Timestamp | undefined {
    if (value instanceof Date) return Number.isNaN(value.getTime()) ? undefined : { ...PENDING, time: value.getTime() };
    if (typeof value === 'object') return undefined;
    const text = String(value);
    if (text === '0' || text === '0.0') return { ...PENDING, time: 0 };
    const given = this.dateFormat === undefined ? undefined : this.readerFor(this.dateFormat)(text);
    const plain = given ?? parseTimestamp(text, this.zone);
    if (plain) return plain;
    const unit = countFormat(text);
    if (unit?.startsWith('unix')) return this.readerFor(unit)(text);
    const date = readDate(text);
    if (date?.order) return readStamp(text, date.order, this.zone);
    if (date && this.settled) return this.settled.date(text);
    if (date) this.dates.codeOf(text);
    else if (unit || typeof value === 'number') return this.counted(text, unit);
    return date && PENDING;
  }

  /** For an attribute that is declared to be a time. It cannot stop the file, and is no time while its order is open. */
  readAttribute(value: unknown): Timestamp | undefined {
    const text = String(value);
    const plain = parseTimestamp(text, this.zone);
    if (plain) return plain;
    if (this.dateFormat !== undefined || readDate(text)?.order || countFormat(text)) return this.read(text);
    if (this.settled) return this.settled.attribute(text);
    if (readDate(text)) this.attributeDates.codeOf(text);
    return undefined;
  }

  /** Ends the first reading, and says whether a second is needed. It throws if the order of day and month stays open. */
  settle(place: FilePlace): boolean {
    const { dates, attributeDates, dayUnits, zone } = this;
    const { order, mixed } = settleDates([dates], zone, () => place);
    const { orders } = orderEvidence([attributeDates]);
    const attributeOrder = order ?? (orders.length === 1 ? orders[0] : undefined);
    this.settled = {
      date: mixed ?? ((text) => readStamp(text, order ?? 'dmy', zone)),
      attribute: mixed ?? ((text) => attributeOrder && readStamp(text, attributeOrder, zone)),
      dayUnit: dayUnits.size === 1 ? [...dayUnits][0] : undefined,
    };
    return dates.size > 1 || attributeDates.size > 1 || dayUnits.size > 0;
  }

  private counted(text: string, unit: string | undefined): Timestamp | undefined {
    if (!this.settled) {
      this.dayUnits.add(unit);
      return PENDING;
    }
    if (!this.settled.dayUnit) this.smallNumbers++;
    return this.readerFor(this.settled.dayUnit ?? 'unix')(text);
  }

  private readerFor(format: string): DateReader {
    const reader = this.readers.get(format) ?? dateReader(format, this.zone);
    this.readers.set(format, reader);
    return reader;
  }
}
