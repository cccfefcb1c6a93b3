import { clockFor } from 'sluice-pm/experimental';
import {
  type AttributeTable,
  type Clock,
  type Codec,
  type Column,
  didYouMean,
  EventLog,
  Keys,
  SluiceError,
  type WorkingHours,
} from 'sluice-pm/sdk';
import { type Groups, grouped, sortEach } from './groups.js';

/** The key of an event's id in `events`, and in a flattened log. */
export const EVENT_ID = 'ocel:eid';

/** The types that OCEL 2.0 gives to attributes. */
export type ValueType = 'string' | 'integer' | 'float' | 'boolean' | 'time';

/** For each activity or object type, the attributes that the file declared. */
export type Declarations = ReadonlyMap<string, ReadonlyMap<string, ValueType>>;

/** Qualified relations to objects. Those of source `s` are from `offsets.get(s)` up to `offsets.get(s + 1)`. */
export interface Relations {
  readonly offsets: Column;
  /** Indices of objects. One can stand several times, with different qualifiers. */
  readonly targets: Column;
  /** Indices into the log's `qualifiers`. */
  readonly qualifiers: Column;
}

/** What an object-centric log is made of. Events and objects keep the order of their file. */
export interface OcelParts {
  /** A row for each event, with `ocel:eid`, `concept:name` (the activity) and `time:timestamp`. */
  readonly events: AttributeTable;
  readonly eventAttributes: AttributeTable;
  /** A row for each object, with `id` and `type`. */
  readonly objects: AttributeTable;
  /** A row for each value that an object's attribute takes, with `key`, `value`, and `time` unless it is initial. */
  readonly values: AttributeTable;
  /** The values of object `o` are the rows from `valueOffsets.get(o)` up to the next offset, oldest first. */
  readonly valueOffsets: Column;
  readonly eventObjects: Relations;
  readonly objectObjects: Relations;
  readonly qualifiers: readonly string[];
  readonly declared: { readonly events: Declarations; readonly objects: Declarations };
  /** Those of the log that it was made from, if durations count only them. */
  readonly workingHours?: WorkingHours;
  /** The IANA name of the zone in which it was read, if it was read in one. */
  readonly zoneName?: string;
  /** @internal Set if it came from a database with other tables or a journal, which it must then not replace. */
  readonly sourceHoldsMore?: boolean;
}

const MOST_SUGGESTED = 1000;

/** An event log in which an event can concern any number of objects, of several types. Immutable, and in columns. */
export class Ocel {
  static readonly typeId: string = 'sluice/Ocel';
  static readonly codec: Codec<Ocel, OcelParts> = {
    version: 1,
    // It brings along the types of the columns.
    parts: [EventLog],
    encode: ({ parts }) => parts,
    decode: (parts) => new Ocel(parts),
  };

  #histories?: Groups;
  #clock?: Clock;

  constructor(readonly parts: OcelParts) {}

  get eventCount(): number {
    return this.parts.events.length;
  }

  get objectCount(): number {
    return this.parts.objects.length;
  }

  /** The activities by first appearance, and for each event its index among them. */
  get activities(): { readonly names: readonly string[]; readonly codes: Column } {
    return this.parts.events.categories(Keys.name);
  }

  /** The object types by first appearance, and for each object its index among them. */
  get types(): { readonly names: readonly string[]; readonly codes: Column } {
    return this.parts.objects.categories('type');
  }

  /** For each event, in milliseconds since 1970; NaN if it has no time. */
  get times(): Column {
    return this.parts.events.times(Keys.time);
  }

  /** Measures its durations. */
  get clock(): Clock {
    this.#clock ??= clockFor(this.parts.workingHours);
    return this.#clock;
  }

  eventId(event: number): string {
    return this.parts.events.value(event, EVENT_ID) as string;
  }

  objectId(object: number): string {
    return this.parts.objects.value(object, 'id') as string;
  }

  /** The index of a type. The error for an unknown one lists the others. */
  typeCode(type: string): number {
    return codeAmong(this.types.names, type, 'object type');
  }

  /** The objects of an event, each once. */
  objectsOf(event: number): number[] {
    const { offsets, targets } = this.parts.eventObjects;
    const objects: number[] = [];
    for (let at = offsets.get(event), end = offsets.get(event + 1); at < end; at++) {
      // The relations to one object stand together.
      const object = targets.get(at);
      if (objects.length === 0 || objects[objects.length - 1] !== object) objects.push(object);
    }
    return objects;
  }

  /** The events of an object by time, and else in the file's order. Those without a time come last. Do not change it. */
  historyOf(object: number): Int32Array {
    this.#histories ??= this.findHistories();
    const { offsets, members } = this.#histories;
    return members.subarray(offsets[object], offsets[object + 1]);
  }

  /** The types, activities or attribute names that forms and completion offer for a parameter. */
  suggestions(kind: string): readonly string[] {
    const { eventAttributes, values } = this.parts;
    if (/^types?$/.test(kind)) return this.types.names.slice(0, MOST_SUGGESTED);
    if (/^activit/.test(kind)) return this.activities.names.slice(0, MOST_SUGGESTED);
    if (kind === 'id')
      return Array.from({ length: Math.min(MOST_SUGGESTED, this.objectCount) }, (_, at) => this.objectId(at));
    return kind === 'attribute' ? [...new Set([...eventAttributes.keys(), ...values.categories('key').names])] : [];
  }

  /** @experimental What the workbench counts before and after a filter. */
  extent(): { events: number; objects: number } {
    return { events: this.eventCount, objects: this.objectCount };
  }

  toJSON(): { events: number; objects: number; activities: number; types: number } {
    return {
      events: this.eventCount,
      objects: this.objectCount,
      activities: this.activities.names.length,
      types: this.types.names.length,
    };
  }

  private findHistories(): Groups {
    const histories = grouped(this.objectCount, (add) => {
      for (let event = 0; event < this.eventCount; event++)
        for (const object of this.objectsOf(event)) add(object, event);
    });
    const { times } = this;
    return sortEach(histories, (event) => {
      const time = times.get(event);
      return Number.isNaN(time) ? Number.MAX_VALUE : time;
    });
  }
}

export function codeAmong(names: readonly string[], name: string, what: string): number {
  if (names.includes(name)) return names.indexOf(name);
  const listed = names.slice(0, 30).join(', ') + (names.length > 30 ? ', …' : '');
  throw new SluiceError(`The log has no ${what} "${name}".${didYouMean(name, names)}\nIt has: ${listed || 'none'}.`);
}
