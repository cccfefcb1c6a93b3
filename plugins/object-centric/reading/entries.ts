// An event or an object as JSON and XML give it: whole, with its values and relations inside.
import type { OcelBuilder } from '../log/builder.js';
import type { ValueType } from '../log/ocel.js';
import { textOf } from '../log/values.js';

export interface Entry {
  id?: unknown;
  type?: unknown;
  time?: unknown;
  readonly attributes: { name?: unknown; value?: unknown; time?: unknown; valueType?: ValueType }[];
  readonly relationships: { objectId?: unknown; qualifier?: unknown }[];
}

export function addEntry(
  builder: OcelBuilder,
  of: 'events' | 'objects',
  { id, type, time, attributes, relationships }: Entry,
): void {
  let number: number;
  if (of === 'events') {
    number = builder.beginEvent(id, type, time);
    for (const { name, value, valueType } of attributes) builder.eventValue(textOf(name), value, valueType);
    builder.endEvent();
  } else {
    if (builder.objects.rowOf(builder.objects.ids.find(textOf(id))) >= 0)
      builder.count('objects that repeat an id, merged into the first');
    number = builder.object(id, type);
    const declared = builder.declared.objects.get(textOf(type));
    for (const { name, value, time: from, valueType } of attributes)
      builder.objectValue(number, textOf(name), value, from, valueType ?? declared?.get(textOf(name)));
  }
  for (const { objectId, qualifier } of relationships) builder.relate(of, number, objectId, qualifier);
}
