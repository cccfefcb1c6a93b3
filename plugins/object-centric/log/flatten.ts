import { zoneAttributes } from 'sluice-pm/plugins/local-time';
import {
  type Attribute,
  AttributeTableBuilder,
  ColumnBuilder,
  EventLog,
  Keys,
  type Monitor,
  unmonitored,
} from 'sluice-pm/sdk';
import { rangeOf } from './groups.js';
import type { Ocel } from './ocel.js';

export interface Flattened {
  readonly log: EventLog;
  /** The events that have no object of the type, those that have several, and the objects that have no event. */
  readonly dropped: number;
  readonly repeated: number;
  readonly idle: number;
}

/** A case for each object of a type that has events. The first value of each of its attributes is that of the case. */
export function flatten(ocel: Ocel, type: string, monitor: Monitor = unmonitored): Flattened {
  const [code, { codes }] = [ocel.typeCode(type), ocel.types];
  const { events, eventAttributes, values, valueOffsets } = ocel.parts;
  const [cases, rows, offsets] = [new AttributeTableBuilder(), new ColumnBuilder(), new ColumnBuilder()];
  const uses = new Uint8Array(ocel.eventCount);
  let idle = 0;
  offsets.push(0);
  for (let object = 0; object < ocel.objectCount; object++) {
    if (codes.get(object) !== code) continue;
    monitor.checkpoint();
    const history = ocel.historyOf(object);
    if (history.length === 0) {
      idle++;
      continue;
    }
    for (const event of history) {
      rows.push(event);
      uses[event] = Math.min(2, uses[event] + 1);
    }
    offsets.push(rows.length);
    cases.writer(Keys.name).string(ocel.objectId(object));
    for (const row of rangeOf(valueOffsets, object)) {
      const writer = cases.writer(values.value(row, 'key') as string);
      if (!writer.isSet) writer.attribute(values.attribute(row, 'value') as Attribute);
    }
    cases.endRow();
  }
  const log = new EventLog({
    caseAttributes: cases.finish(),
    // The activity and time come first, and win over attributes of the same name.
    eventAttributes: events.withColumns(eventAttributes).withColumns(events).select(rows.finish()),
    offsets: offsets.finish(),
    header: { attributes: zoneAttributes(ocel.parts.zoneName) },
    workingHours: ocel.parts.workingHours,
  });
  const used = (times: number) => uses.reduce((sum, each) => sum + Number(each === times), 0);
  return { log, dropped: used(0), repeated: used(2), idle };
}
