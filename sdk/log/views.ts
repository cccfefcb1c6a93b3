import { type Attribute, type AttributeValue, plainValues, valueText } from './attribute.js';
import type { AttributeTable } from './attribute-table.js';
import type { EventLog } from './event-log.js';
import { Keys } from './keys.js';
import { openMarks } from './open-cases.js';

/** A light view of one row of attributes; it holds no data of its own. */
abstract class RowView {
  constructor(
    protected readonly log: EventLog,
    private readonly table: AttributeTable,
    /** Its position among the log's cases, or among all the log's events. */
    readonly index: number,
  ) {}

  /** The value of an attribute. */
  get(key: string): AttributeValue | undefined {
    return this.table.value(this.index, key);
  }

  /** An attribute with its type, zone and children. */
  attribute(key: string): Attribute | undefined {
    return this.table.attribute(this.index, key);
  }

  /** All attributes, with their types, zones and children. */
  allAttributes(): Attribute[] {
    return this.table.attributes(this.index);
  }

  /** All values, by key. */
  get attributes(): Record<string, AttributeValue> {
    return plainValues(this.table.attributes(this.index));
  }

  protected text(key: string): string | undefined {
    const value = this.get(key);
    return value === undefined ? undefined : valueText(value);
  }
}

/** One event of a log. */
export class LogEvent extends RowView {
  /** @internal */
  constructor(log: EventLog, index: number) {
    super(log, log.eventAttributes, index);
  }

  get activity(): string {
    return this.log.activities[this.log.activityCodes.get(this.index)];
  }

  /** When it ended. */
  get time(): Date | undefined {
    return this.date(Keys.time);
  }

  /** When it started; an event without a start time starts when it ends. */
  get start(): Date | undefined {
    return this.date(Keys.start) ?? this.time;
  }

  /** From its start to its end, on the log's clock; NaN without a time. */
  get seconds(): number {
    return this.log.clock.seconds(Number(this.start), Number(this.time));
  }

  get resource(): string | undefined {
    return this.text(Keys.resource);
  }

  private date(key: string): Date | undefined {
    const attribute = this.attribute(key);
    return attribute?.type === 'date' ? attribute.value : undefined;
  }
}

/** One case of a log. */
export class LogCase extends RowView {
  /** @internal */
  constructor(log: EventLog, index: number) {
    super(log, log.caseAttributes, index);
  }

  /** Its `concept:name`, or else its position counted from 1. */
  get id(): string {
    return this.text(Keys.name) ?? String(this.index + 1);
  }

  /** The number of its events. */
  get length(): number {
    return this.log.offsets.get(this.index + 1) - this.log.offsets.get(this.index);
  }

  /** From its first start to its last end, on the log's clock; NaN without times, and while it is open. */
  get seconds(): number {
    if (openMarks(this.log)?.flags[this.index]) return Number.NaN;
    const { offsets, times, startTimes, clock } = this.log;
    let [first, last] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    for (let event = offsets.get(this.index); event < offsets.get(this.index + 1); event++) {
      for (const time of [startTimes.get(event), times.get(event)]) {
        if (time < first) first = time;
        if (time > last) last = time;
      }
    }
    return first <= last ? clock.seconds(first, last) : Number.NaN;
  }

  get events(): LogEvent[] {
    const first = this.log.offsets.get(this.index);
    return Array.from({ length: this.length }, (_, position) => new LogEvent(this.log, first + position));
  }

  get activities(): string[] {
    return this.events.map((event) => event.activity);
  }
}
