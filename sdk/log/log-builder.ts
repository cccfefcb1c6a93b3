import type { AttributeValue } from './attribute.js';
import { AttributeTableBuilder } from './attribute-table.js';
import { ColumnBuilder } from './column.js';
import { EventLog, type LogHeader } from './event-log.js';
import { Keys } from './keys.js';

type Values = Readonly<Record<string, AttributeValue | null | undefined>>;

/** Builds a log case by case: write an event's attributes and end it, then the case's, and end the case. */
export class LogBuilder {
  readonly cases = new AttributeTableBuilder();
  readonly events = new AttributeTableBuilder();
  /** Events outside any case; end each with `endRow`. */
  readonly looseEvents = new AttributeTableBuilder();
  private readonly offsets = new ColumnBuilder();

  constructor() {
    this.offsets.push(0);
  }

  /** Ends the current event, after adding `values` to it. */
  endEvent(values?: Values): void {
    if (values) this.events.setAll(values);
    this.events.endRow();
  }

  /** Ends the current case, after adding `values` to it. It has the events that ended since the case before. */
  endCase(values?: Values): void {
    if (values) this.cases.setAll(values);
    this.cases.endRow();
    this.offsets.push(this.events.length);
  }

  finish(header?: Partial<LogHeader>): EventLog {
    return new EventLog({
      caseAttributes: this.cases.finish(),
      eventAttributes: this.events.finish(),
      offsets: this.offsets.finish(),
      looseEvents: this.looseEvents.finish(),
      header,
    });
  }
}

/** A small log from its traces, with cases named from 1. An event is an activity, or its attributes by key. */
export function logOf(traces: Iterable<Iterable<string | Values>>): EventLog {
  const builder = new LogBuilder();
  for (const trace of traces) {
    for (const event of trace) builder.endEvent(typeof event === 'string' ? { [Keys.name]: event } : event);
    builder.endCase({ [Keys.name]: String(builder.cases.length + 1) });
  }
  return builder.finish();
}
