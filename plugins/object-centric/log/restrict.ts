// Filters of an object-centric log.
import { type Test, type ValueCondition, valueTest, type Warn } from 'sluice-pm/plugins/filters';
import { AttributeTableBuilder, ColumnBuilder, timeWindow, UsageError } from 'sluice-pm/sdk';
import { columnFrom, rangeOf } from './groups.js';
import { codeAmong, Ocel, type Relations } from './ocel.js';

export interface OcelFilter extends ValueCondition {
  readonly types?: readonly string[];
  readonly activities?: readonly string[];
  readonly from?: string;
  readonly to?: string;
  readonly attribute?: string;
  /** With `false`, each condition is turned round. */
  readonly keep: boolean;
}

export function filterOcel(ocel: Ocel, filter: OcelFilter, warn: Warn = () => {}): Ocel {
  const { types, activities, attribute, keep } = filter;
  const [onEvents, onObjects] = [[] as Test[], [] as Test[]];
  const among = (wanted: readonly string[], { names, codes }: Ocel['types'], what: string): Test => {
    const chosen = new Set(wanted.map((name) => codeAmong(names, name, what)));
    return (index) => chosen.has(codes.get(index)) === keep;
  };
  if (types) onObjects.push(among(types, ocel.types, 'object type'));
  if (activities) onEvents.push(among(activities, ocel.activities, 'activity'));
  const [window, { times }] = [timeWindow(filter), ocel];
  if (window) onEvents.push((event) => (times.get(event) >= window[0] && times.get(event) < window[1]) === keep);
  if (attribute === undefined) {
    if ((filter.values ?? filter.min ?? filter.max) !== undefined)
      throw new UsageError('values, min and max need attribute=.');
  } else if (ocel.parts.eventAttributes.has(attribute)) {
    const passes = valueTest(ocel.parts.eventAttributes, attribute, filter, warn);
    onEvents.push((event) => passes(event) === keep);
  } else onObjects.push(objectTest(ocel, attribute, filter, warn));
  if (onEvents.length + onObjects.length === 0)
    throw new UsageError('filter-ocel has no condition.\nGive types=, activities=, from=, to= or attribute=.');
  return restricted(
    ocel,
    (event) => onEvents.every((test) => test(event)),
    (object) => onObjects.every((test) => test(object)),
  );
}

/** An object passes if the attribute ever has a fitting value. The types that never have the attribute all stay. */
function objectTest(ocel: Ocel, attribute: string, filter: OcelFilter, warn: Warn): Test {
  const { values, valueOffsets } = ocel.parts;
  codeAmong(ocel.suggestions('attribute'), attribute, 'attribute');
  // The values of this attribute alone, with the object of each.
  const [own, owners] = [new AttributeTableBuilder(), [] as number[]];
  for (let object = 0; object < ocel.objectCount; object++) {
    for (const row of rangeOf(valueOffsets, object)) {
      const value = values.value(row, 'key') === attribute ? values.attribute(row, 'value') : undefined;
      if (!value) continue;
      own.writer(attribute).attribute(value);
      own.endRow();
      owners.push(object);
    }
  }
  const passes = valueTest(own.finish(), attribute, filter, warn);
  const { codes } = ocel.types;
  const concerned = new Set(owners.map((object) => codes.get(object)));
  const passing = new Set(owners.filter((_, row) => passes(row)));
  return (object) => !concerned.has(codes.get(object)) || passing.has(object) === filter.keep;
}

/** The events and objects that pass, less the events that lose all their objects and the objects that lose all their events. */
function restricted(ocel: Ocel, keepsEvent: Test, keepsObject: Test): Ocel {
  const { parts } = ocel;
  const passing = new Uint8Array(ocel.objectCount).map((_, object) => Number(keepsObject(object)));
  const [hadEvent, hasEvent] = [new Uint8Array(ocel.objectCount), new Uint8Array(ocel.objectCount)];
  const events = indices(ocel.eventCount).filter((event) => {
    const objects = ocel.objectsOf(event);
    const stays = keepsEvent(event) && (objects.length === 0 || objects.some((object) => passing[object]));
    for (const object of objects) [hadEvent[object], hasEvent[object]] = [1, hasEvent[object] | Number(stays)];
    return stays;
  });
  const objects = indices(ocel.objectCount).filter(
    (object) => passing[object] && hadEvent[object] === hasEvent[object],
  );
  const positions = new Int32Array(ocel.objectCount).fill(-1);
  for (const [position, object] of objects.entries()) positions[object] = position;
  const [valueRows, valueOffsets] = [new ColumnBuilder(), new ColumnBuilder()];
  valueOffsets.push(0);
  for (const object of objects) {
    for (const row of rangeOf(parts.valueOffsets, object)) valueRows.push(row);
    valueOffsets.push(valueRows.length);
  }
  const eventRows = columnFrom(events);
  return new Ocel({
    ...parts,
    events: parts.events.select(eventRows),
    eventAttributes: parts.eventAttributes.select(eventRows),
    objects: parts.objects.select(columnFrom(objects)),
    values: parts.values.select(valueRows.finish()),
    valueOffsets: valueOffsets.finish(),
    eventObjects: relationsAmong(parts.eventObjects, events, positions),
    objectObjects: relationsAmong(parts.objectObjects, objects, positions),
  });
}

function indices(count: number): Int32Array {
  return new Int32Array(count).map((_, index) => index);
}

function relationsAmong(all: Relations, sources: Int32Array, positions: Int32Array): Relations {
  const [offsets, targets, qualifiers] = [new ColumnBuilder(), new ColumnBuilder(), new ColumnBuilder()];
  offsets.push(0);
  for (const source of sources) {
    for (const at of rangeOf(all.offsets, source)) {
      if (positions[all.targets.get(at)] < 0) continue;
      targets.push(positions[all.targets.get(at)]);
      qualifiers.push(all.qualifiers.get(at));
    }
    offsets.push(targets.length);
  }
  return { offsets: offsets.finish(), targets: targets.finish(), qualifiers: qualifiers.finish() };
}
