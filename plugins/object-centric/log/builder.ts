import { type AttributeWriter, Lookalikes } from 'sluice-pm/experimental';
import { isNoDate } from 'sluice-pm/plugins/tabular';
import { AttributeTableBuilder, ColumnBuilder, formatValue, InputError, Keys, type Timestamp } from 'sluice-pm/sdk';
import { columnFrom, grouped, sortEach } from './groups.js';
import { IdIndex, withRoom } from './id-index.js';
import { EVENT_ID, Ocel, type ValueType } from './ocel.js';
import { RelationList } from './relation-list.js';
import { OcelTimes } from './times.js';
import { isInitial, isMissing, textOf, writeValue } from './values.js';

const UNNAMED = '(unnamed)';
const MOST_KEYS = 16_384;

/** Things by their ids. A relation can name one before it is defined, or without it ever being so. */
class Register {
  readonly ids = new IdIndex();
  /** By an id's number, 1 + the row that defines it. */
  private rows = new Int32Array(256);

  rowOf(number: number): number {
    return (this.rows[number] ?? 0) - 1;
  }

  define(number: number, row: number): void {
    this.rows = withRoom(this.rows, number + 1);
    this.rows[number] = row + 1;
  }

  /** The row of each number, or -1. An id that went through a float in one table, as 7.0, finds 7 in the other. */
  allRows(): Int32Array {
    return new Int32Array(this.ids.size).map((_, number) => {
      if (this.rowOf(number) >= 0) return this.rowOf(number);
      const id = this.ids.idAt(number);
      return /^\d+(\.0)?$/.test(id) ? this.rowOf(this.ids.find(id.endsWith('.0') ? id.slice(0, -2) : `${id}.0`)) : -1;
    });
  }
}

/** Builds an object-centric log from parts that come in any order, and counts what it has to mend or leave out. */
export class OcelBuilder {
  /** Where the reader is, for errors. */
  place: { file: string; line?: number };
  /** Set if a type was declared after values that may need it. The file must then be read again, with `declared`. */
  isDeclaredLate = false;
  /** Set if the file is a database that holds more than the log. */
  sourceHoldsMore = false;
  readonly events = new Register();
  readonly objects = new Register();
  private readonly tables = {
    events: new AttributeTableBuilder(),
    eventAttributes: new AttributeTableBuilder(),
    objects: new AttributeTableBuilder(),
    values: new AttributeTableBuilder(),
  };
  private readonly writers = {
    eventId: this.tables.events.writer(EVENT_ID),
    activity: this.tables.events.writer(Keys.name),
    time: this.tables.events.writer(Keys.time),
  };
  private readonly valueOwners = new ColumnBuilder();
  private readonly eventObjects = new RelationList();
  private readonly objectObjects = new RelationList();
  private readonly qualifiers = new Map<string, number>();
  private readonly keys = new Set<string>();
  private readonly faults = new Map<string, number>();
  private eventTypes?: ReadonlyMap<string, ValueType>;

  constructor(
    private readonly file: string,
    readonly times = new OcelTimes(),
    readonly declared = {
      events: new Map<string, Map<string, ValueType>>(),
      objects: new Map<string, Map<string, ValueType>>(),
    },
  ) {
    this.place = { file };
  }

  declare(of: 'events' | 'objects', name: string, key?: string, type: ValueType = 'string'): void {
    const attributes = this.declared[of].get(name) ?? new Map<string, ValueType>();
    this.declared[of].set(name, attributes);
    if (key === undefined || attributes.has(key)) return;
    attributes.set(key, type);
    this.isDeclaredLate ||= type !== 'string' && this.tables[of].length > 0;
  }

  /** Begins an event, and gives the number by which relations name it. Its values follow, and then `endEvent`. */
  beginEvent(id: unknown, activity: unknown, time: unknown): number {
    const row = this.tables.events.length;
    let name = textOf(id) || `e${row + 1}`;
    let number = this.events.ids.add(name);
    if (this.events.rowOf(number) >= 0) this.count('events that repeat an id, and got their position added to it');
    while (this.events.rowOf(number) >= 0) {
      name += `#${row + 1}`;
      number = this.events.ids.add(name);
    }
    this.events.define(number, row);
    const { writers } = this;
    const label = textOf(activity) || UNNAMED;
    if (label === UNNAMED) this.count(`events without an activity, called ${UNNAMED}`);
    const stamp = this.stamp(time, 'event', name);
    writers.eventId.string(name);
    writers.activity.string(label);
    if (stamp) this.times.write(writers.time, stamp);
    else this.count('events without a time, which count as the last');
    this.eventTypes = this.declared.events.get(label);
    return number;
  }

  eventValue(key: string, value: unknown, type = this.eventTypes?.get(key)): void {
    if (isMissing(value)) return;
    const writer = this.eventWriter(key);
    if (writer.isSet) this.count('values that a later one of the same event and name replaced');
    this.write(writer, value, type);
  }

  /** For a reader that types an attribute's values itself. */
  eventWriter(key: string): AttributeWriter {
    if (this.keys.add(key).size > MOST_KEYS)
      throw new InputError(
        this.place,
        'its events have over 16,384 attribute names, which is the limit.',
        'Remove some.',
      );
    return this.tables.eventAttributes.writer(key);
  }

  endEvent(): void {
    this.tables.events.endRow();
    this.tables.eventAttributes.endRow();
  }

  /** Defines an object, unless it is known already, and gives the number by which relations name it. */
  object(id: unknown, type: unknown): number {
    const name = textOf(id);
    const number = this.objects.ids.add(name);
    const { objects } = this.tables;
    if (name === '') this.count('objects without an id, left out');
    else if (this.objects.rowOf(number) < 0) {
      this.objects.define(number, objects.length);
      objects.writer('id').string(name);
      objects.writer('type').string(textOf(type) || UNNAMED);
      objects.endRow();
    }
    return number;
  }

  /** Without a time, the value is initial. Empty text is a value only where a text changes to it. */
  objectValue(object: number, key: string, value: unknown, time?: unknown, type?: ValueType): void {
    const { values } = this.tables;
    const stamp = this.stamp(time, 'attribute', key);
    const isChange = stamp !== undefined && !isInitial(stamp);
    if (isMissing(value) && !(isChange && value === '' && (type ?? 'string') === 'string')) {
      if (isChange) this.count('changes of an attribute to no value, left out');
      return;
    }
    values.writer('key').string(key);
    this.write(values.writer('value'), value, type);
    if (isChange) this.times.write(values.writer('time'), stamp);
    values.endRow();
    this.valueOwners.push(object);
  }

  /** Relates the event or object with a number to the object with an id. */
  relate(from: 'events' | 'objects', source: number, target: unknown, qualifier?: unknown): void {
    const text = textOf(qualifier);
    const code = this.qualifiers.get(text) ?? this.qualifiers.set(text, this.qualifiers.size).size - 1;
    (from === 'events' ? this.eventObjects : this.objectObjects).add(
      source,
      this.objects.ids.add(textOf(target)),
      code,
    );
  }

  /** Notes something for the warning at the end. */
  count(what: string, times = 1): void {
    if (times > 0) this.faults.set(what, (this.faults.get(what) ?? 0) + times);
  }

  /** The events are in the order in which their ids were first seen. */
  finish(warn: (message: string) => void): Ocel {
    const [eventRows, objectRows] = [this.events.allRows(), this.objects.allRows()];
    let [events, eventAttributes] = [this.tables.events.finish(), this.tables.eventAttributes.finish()];
    const order = eventRows.filter((_, number) => this.events.rowOf(number) >= 0);
    if (order.some((row, at) => row !== at)) {
      const [rows, positions] = [columnFrom(order), new Int32Array(order.length)];
      [events, eventAttributes] = [events.select(rows), eventAttributes.select(rows)];
      for (let at = 0; at < order.length; at++) positions[order[at]] = at;
      eventRows.set(eventRows.map((row) => (row < 0 ? row : positions[row])));
    }
    const [objects, values, owners] = [
      this.tables.objects.finish(),
      this.tables.values.finish(),
      this.valueOwners.finish(),
    ];
    const byObject = grouped(objects.length, (add) => {
      for (let row = 0; row < owners.length; row++)
        if (objectRows[owners.get(row)] >= 0) add(objectRows[owners.get(row)], row);
    });
    const times = values.times('time');
    const { offsets, members } = sortEach(byObject, (row) => times.get(row) || -Number.MAX_VALUE);
    const toObjects = this.eventObjects.finish(events.length, eventRows, objectRows);
    const between = this.objectObjects.finish(objects.length, objectRows, objectRows);
    this.count('relations of events that name an object or event that the file lacks, left out', toObjects.dangling);
    this.count('relations between objects that name one that the file lacks, left out', between.dangling);
    this.count('attribute values of objects that the file lacks, left out', owners.length - members.length);
    this.count('times that are small numbers, read as seconds since 1970', this.times.reader.smallNumbers);
    for (const [what, count] of this.faults) warn(`${this.file}: ${what}: ${formatValue(count)}.`);
    const doubts = [
      lookalikesAmong(events.categories(Keys.name).names, 'activities'),
      lookalikesAmong(objects.categories('type').names, 'object types'),
      ...this.times.watched.warnings(),
    ];
    for (const doubt of doubts) if (doubt) warn(`${this.file}: ${doubt}`);
    const { zoneName } = this.times;
    return new Ocel({
      ...{ events, eventAttributes, objects, declared: this.declared },
      values: values.select(columnFrom(members)),
      valueOffsets: columnFrom(offsets),
      eventObjects: toObjects.relations,
      objectObjects: between.relations,
      qualifiers: [...this.qualifiers.keys()],
      // Left out unless they are set, so that a log has the hash that earlier run records hold.
      ...(zoneName !== undefined && { zoneName }),
      ...(this.sourceHoldsMore && { sourceHoldsMore: true }),
    });
  }

  private write(writer: AttributeWriter, value: unknown, type?: ValueType): void {
    const { reader } = this.times;
    const stamp = value instanceof Date ? reader.read(value) : type === 'time' && reader.readAttribute(value);
    if (stamp) this.times.write(writer, stamp);
    else writeValue(writer, value, type);
  }

  private stamp(time: unknown, of: string, name: string): Timestamp | undefined {
    if (isMissing(time)) return undefined;
    const stamp = this.times.reader.read(time);
    if (stamp || isNoDate(textOf(time))) return stamp;
    const problem = `the ${of} "${name}" has the time "${textOf(time).slice(0, 60)}", which cannot be read.`;
    throw new InputError(this.place, problem, 'Correct it, or give its pattern with dateFormat=.');
  }
}

function lookalikesAmong(names: readonly string[], what: string): string | undefined {
  const lookalikes = new Lookalikes();
  for (const name of names) lookalikes.add(name);
  return lookalikes.warning(what, (name) => names.includes(name));
}
