import { type AttributeValue, didYouMean, SluiceError, Table, Tabular } from 'sluice-pm/sdk';
import { rangeOf } from '../log/groups.js';
import type { Ocel } from '../log/ocel.js';

/** All that a log says of one object. */
export class ObjectHistory extends Tabular {
  static override readonly typeId: string = 'sluice/ObjectHistory';
  readonly type: string;
  /** `qualifiers` say what the object is to the event, and `objects` are the event's others. */
  readonly events: readonly {
    id: string;
    activity: string;
    time: Date | null;
    qualifiers: string[];
    objects: string[];
    attributes: Record<string, AttributeValue | undefined>;
  }[];
  /** Oldest first; an initial value has no time. */
  readonly values: readonly { attribute: string; value: AttributeValue | undefined; time: Date | null }[];
  readonly relations: readonly { from: string; qualifier: string; to: string }[];

  constructor(
    ocel: Ocel,
    readonly id: string,
  ) {
    super();
    const object = objectWith(ocel, id);
    const { eventAttributes, eventObjects, objectObjects, values, valueOffsets, qualifiers } = ocel.parts;
    const { activities, types, times } = ocel;
    const dateOf = (time: number) => (Number.isNaN(time) ? null : new Date(time));
    this.type = types.names[types.codes.get(object)];
    this.events = Array.from(ocel.historyOf(object), (event) => ({
      id: ocel.eventId(event),
      activity: activities.names[activities.codes.get(event)],
      time: dateOf(times.get(event)),
      qualifiers: rangeOf(eventObjects.offsets, event).flatMap(
        (at) => (eventObjects.targets.get(at) === object && qualifiers[eventObjects.qualifiers.get(at)]) || [],
      ),
      objects: ocel.objectsOf(event).flatMap((other) => (other === object ? [] : ocel.objectId(other))),
      attributes: Object.fromEntries(
        eventAttributes.attributes(event).map(({ key }) => [key, eventAttributes.value(event, key)]),
      ),
    }));
    this.values = rangeOf(valueOffsets, object).map((row) => ({
      attribute: values.value(row, 'key') as string,
      value: values.value(row, 'value'),
      time: dateOf(values.times('time').get(row)),
    }));
    const relations = [];
    for (let source = 0; source < ocel.objectCount; source++) {
      for (const at of rangeOf(objectObjects.offsets, source)) {
        const target = objectObjects.targets.get(at);
        if (source === object || target === object)
          relations.push({
            from: ocel.objectId(source),
            qualifier: qualifiers[objectObjects.qualifiers.get(at)],
            to: ocel.objectId(target),
          });
      }
    }
    this.relations = relations;
  }

  toTable(): Table<object> {
    const hasTimes = this.events.some(({ attributes }) =>
      Object.values(attributes).some((value) => value instanceof Date),
    );
    return new Table(this.events, [
      { key: 'time', label: 'Time (UTC)', format: 'time' },
      { key: 'activity', label: 'Activity' },
      { key: 'qualifiers', label: 'Its part' },
      { key: 'objects', label: 'With' },
      { key: 'attributes', label: hasTimes ? 'Attributes (times in UTC)' : 'Attributes' },
    ]);
  }
}

function objectWith(ocel: Ocel, id: string): number {
  for (let object = 0; object < ocel.objectCount; object++) if (ocel.objectId(object) === id) return object;
  const some = ocel.suggestions('id');
  throw new SluiceError(
    `The log has no object "${id}".${didYouMean(id, some)}\nIts first are: ${some.slice(0, 5).join(', ') || 'none'}.`,
  );
}
