import { type Monitor, unmonitored } from '../plugin/context.js';
import { type Codec, Portable } from '../plugin/object-type.js';
import type { Attribute } from './attribute.js';
import { AttributeColumn } from './attribute-column.js';
import { AttributeTable, AttributeTableBuilder, type Categories } from './attribute-table.js';
import { type Clock, clockFor, type WorkingHours } from './clock.js';
import { type Column, ColumnBuilder, columnOf, PagedColumn } from './column.js';
import { editedParts, type LogEditors } from './edit.js';
import { Keys } from './keys.js';
import { isComplete } from './scans.js';
import { StringPool } from './string-pool.js';
import { suggestionsIn } from './suggestions.js';
import { countVariants, findVariants, type Variant } from './variants.js';
import { LogCase, LogEvent } from './views.js';

/** What a log says about itself. */
export interface LogHeader {
  readonly attributes: readonly Attribute[];
  readonly extensions: readonly { readonly name: string; readonly prefix: string; readonly uri: string }[];
  /** The attributes that every case, or every event, is declared to have. */
  readonly globals: { readonly trace: readonly Attribute[]; readonly event: readonly Attribute[] };
  readonly classifiers: readonly {
    readonly name: string;
    readonly scope: 'event' | 'trace';
    readonly keys: readonly string[];
  }[];
}

/** What a log is made of. */
export interface LogParts {
  readonly caseAttributes: AttributeTable;
  /** Case by case, and within a case in order. */
  readonly eventAttributes: AttributeTable;
  /** Case `c` has the events from `offsets.get(c)` up to `offsets.get(c + 1)`. */
  readonly offsets: Column;
  /** Events outside any case. They are kept, but not counted or mined. */
  readonly looseEvents?: AttributeTable;
  readonly header?: Partial<LogHeader>;
  /** The keys whose values, joined by `+`, are an event's activity. */
  readonly activityKeys?: readonly string[];
  /** If set, only these hours count in a duration. */
  readonly workingHours?: WorkingHours;
}

const UNNAMED = '(unnamed)';

/** Cases of events with all their attributes, in columns. Immutable; a filtered log shares its parent's columns. */
export class EventLog extends Portable {
  static readonly typeId: string = 'EventLog';
  static readonly codec: Codec<EventLog, LogParts> = {
    version: 1,
    parts: [AttributeTable, AttributeColumn, PagedColumn, StringPool],
    // Published logs carry thousands of nested figures about themselves.
    constants: ({ header: { attributes } }) =>
      attributes.some(({ children }) => children?.length) ? [attributes] : [],
    encode: (log) => log.parts(),
    decode: (parts) => new EventLog(parts),
  };

  readonly caseAttributes: AttributeTable;
  readonly eventAttributes: AttributeTable;
  readonly offsets: Column;
  readonly looseEvents: AttributeTable;
  readonly header: LogHeader;
  readonly activityKeys: readonly string[];
  readonly workingHours?: WorkingHours;
  #clock?: Clock;
  #classified?: Categories;
  #indexById?: Map<string, number>;
  #variantCount?: number;
  #variants?: readonly Variant[];

  /** For importers, `LogBuilder` is the easier way. */
  constructor({ caseAttributes, eventAttributes, offsets, looseEvents, header, activityKeys, workingHours }: LogParts) {
    super();
    if (offsets.length !== caseAttributes.length + 1 || offsets.get(caseAttributes.length) !== eventAttributes.length) {
      throw new RangeError('A log needs one offset per case, and a last one that is the number of events.');
    }
    this.caseAttributes = caseAttributes;
    this.eventAttributes = eventAttributes;
    this.offsets = offsets;
    this.looseEvents = looseEvents ?? new AttributeTableBuilder().finish();
    this.header = { attributes: [], extensions: [], globals: { trace: [], event: [] }, classifiers: [], ...header };
    this.activityKeys = activityKeys ?? [Keys.name];
    this.workingHours = workingHours;
  }

  /** Measures this log's durations: `log.clock.seconds(from, to)`. After `working-hours`, only working time counts. */
  get clock(): Clock {
    this.#clock ??= clockFor(this.workingHours);
    return this.#clock;
  }

  get caseCount(): number {
    return this.caseAttributes.length;
  }

  get eventCount(): number {
    return this.eventAttributes.length;
  }

  /** The distinct activities, in order of first appearance. An event without a name is `(unnamed)`. */
  get activities(): readonly string[] {
    return this.classified().names;
  }

  /** For each event, its activity as an index into `activities`. */
  get activityCodes(): Column {
    return this.classified().codes;
  }

  /** For each event, when it ended, in milliseconds since 1970; NaN if it has no time. */
  get times(): Column {
    return this.eventAttributes.times(Keys.time);
  }

  /** For each event, when it started, or else when it ended. */
  get startTimes(): Column {
    const [starts, ends] = [this.eventAttributes.times(Keys.start), this.times];
    const get = (index: number): number => {
      const start = starts.get(index);
      return Number.isNaN(start) ? ends.get(index) : start;
    };
    return { length: starts.length, get };
  }

  /** The number of variants, which is quicker to find than they are. */
  get variantCount(): number {
    this.#variantCount ??= this.#variants?.length ?? countVariants(this.offsets, this.activityCodes);
    return this.#variantCount;
  }

  /** The distinct sequences of activities: most frequent first, then by first appearance. Computed once. */
  variants(): readonly Variant[] {
    this.#variants ??= findVariants(this.offsets, this.activityCodes, this.activities);
    return this.#variants;
  }

  caseAt(index: number): LogCase {
    return new LogCase(this, checkIndex(index, this.caseCount, 'case'));
  }

  /** The first case with this id. The first call indexes all the ids. */
  caseById(id: string): LogCase | undefined {
    if (!this.#indexById) {
      this.#indexById = new Map();
      for (let index = this.caseCount - 1; index >= 0; index--) this.#indexById.set(this.caseAt(index).id, index);
    }
    const index = this.#indexById.get(id);
    return index === undefined ? undefined : this.caseAt(index);
  }

  /** An attribute of the log itself. */
  attribute(key: string): Attribute | undefined {
    return this.header.attributes.findLast((attribute) => attribute.key === key);
  }

  /** The attributes of the log itself. */
  allAttributes(): readonly Attribute[] {
    return this.header.attributes;
  }

  /** An event by its position among all the log's events. */
  eventAt(index: number): LogEvent {
    return new LogEvent(this, checkIndex(index, this.eventCount, 'event'));
  }

  *cases(): IterableIterator<LogCase> {
    for (let index = 0; index < this.caseCount; index++) yield new LogCase(this, index);
  }

  /** The cases at these indices, in the order given. */
  selectCases(indices: Iterable<number>): EventLog {
    const [cases, events, offsets] = [new ColumnBuilder(), new ColumnBuilder(), new ColumnBuilder()];
    offsets.push(0);
    for (const index of indices) {
      cases.push(checkIndex(index, this.caseCount, 'case'));
      const end = this.offsets.get(index + 1);
      for (let event = this.offsets.get(index); event < end; event++) events.push(event);
      offsets.push(events.length);
    }
    return this.with({
      caseAttributes: this.caseAttributes.select(cases.finish()),
      eventAttributes: this.eventAttributes.select(events.finish()),
      offsets: offsets.finish(),
    });
  }

  filterCases(keep: (logCase: LogCase) => boolean): EventLog {
    const kept: number[] = [];
    for (const logCase of this.cases()) if (keep(logCase)) kept.push(logCase.index);
    return this.selectCases(kept);
  }

  /** The events that pass, by their index in the log. A case that is left without events is dropped. */
  filterEvents(keep: (index: number) => boolean): EventLog {
    const [cases, events, offsets] = [new ColumnBuilder(), new ColumnBuilder(), new ColumnBuilder()];
    offsets.push(0);
    for (let index = 0; index < this.caseCount; index++) {
      const [before, end] = [events.length, this.offsets.get(index + 1)];
      for (let event = this.offsets.get(index); event < end; event++) if (keep(event)) events.push(event);
      if (events.length === before) continue;
      cases.push(index);
      offsets.push(events.length);
    }
    return this.with({
      caseAttributes: this.caseAttributes.select(cases.finish()),
      eventAttributes: this.eventAttributes.select(events.finish()),
      offsets: offsets.finish(),
    });
  }

  /** A log with changed attributes. Each editor changes a draft; columns that none touches are shared with this log. */
  edit(editors: LogEditors): EventLog {
    return this.with(editedParts(this, editors));
  }

  /** The same log without the columns' rows that filters have left out, to store it by itself. */
  compacted(monitor: Monitor = unmonitored): EventLog {
    const { caseAttributes, eventAttributes } = this;
    return this.with({
      caseAttributes: caseAttributes.compacted(monitor),
      eventAttributes: eventAttributes.compacted(monitor),
    });
  }

  /** The activities, attribute names or values that forms and completion offer for a parameter. */
  suggestions(kind: string, args: Readonly<Record<string, unknown>> = {}): readonly string[] {
    return suggestionsIn(this, kind, args);
  }

  /** @experimental What the workbench counts before and after a filter. */
  extent(): { cases: number; events: number } {
    return { cases: this.caseCount, events: this.eventCount };
  }

  /** A log with some parts replaced. */
  with(changes: Partial<LogParts>): EventLog {
    return new EventLog({ ...this.parts(), ...changes });
  }

  toJSON(): { cases: number; events: number; activities: number; variants: number } {
    return {
      cases: this.caseCount,
      events: this.eventCount,
      activities: this.activities.length,
      variants: this.variantCount,
    };
  }

  private parts(): LogParts {
    const { caseAttributes, eventAttributes, offsets, looseEvents, header, activityKeys, workingHours } = this;
    // Left out unless it is set, so that a log has the hash that earlier run records hold.
    return {
      caseAttributes,
      eventAttributes,
      offsets,
      looseEvents,
      header,
      activityKeys,
      ...(workingHours && { workingHours }),
    };
  }

  private classified(): Categories {
    if (!this.#classified) {
      this.#classified = classify(this.eventAttributes, this.activityKeys);
      Object.freeze(this.#classified.names);
    }
    return this.#classified;
  }
}

function checkIndex(index: number, count: number, what: string): number {
  if (Number.isInteger(index) && index >= 0 && index < count) return index;
  throw new RangeError(`There is no ${what} at index ${index}; the log has ${count}.`);
}

function classify(events: AttributeTable, keys: readonly string[]): Categories {
  const parts = keys.map((key) => events.categories(key));
  if (parts.length === 1 && isComplete(parts[0].codes)) return parts[0];
  const codeByName = new Map<string, number>();
  const codes = columnOf(events.length, (event) => {
    const values = parts.map(({ names, codes }) => names[codes.get(event)]);
    const name = values.every((value) => value === undefined) ? UNNAMED : values.join('+');
    if (!codeByName.has(name)) codeByName.set(name, codeByName.size);
    return codeByName.get(name) as number;
  });
  return { names: [...codeByName.keys()], codes };
}
