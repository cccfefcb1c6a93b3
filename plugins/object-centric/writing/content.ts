// What the three writers need of a log: the declared types, and each event and object with all that it has.
import { type Attribute, attributeText, type Context, formatValue, Keys } from 'sluice-pm/sdk';
import { rangeOf } from '../log/groups.js';
import type { Declarations, Ocel, Relations, ValueType } from '../log/ocel.js';
import { typeOfAttribute } from '../log/values.js';

/** The time that the standard gives to initial values. */
export const INITIAL = '1970-01-01T00:00:00Z';

export interface Written {
  readonly id: string;
  readonly type: string;
  /** Only an event has one. */
  readonly time?: string;
  /** Only those of an object have a time. */
  readonly values: readonly { readonly name: string; readonly attribute: Attribute; readonly time?: string }[];
  readonly relationships: readonly { readonly objectId: string; readonly qualifier: string }[];
}

export class Content {
  constructor(
    private readonly ocel: Ocel,
    private readonly context: Context,
  ) {}

  /** For each type, its attributes. Values of mixed types are declared as floats if all are numbers, or else as text. */
  declarations(of: 'events' | 'objects'): Declarations {
    const { ocel } = this;
    const { names, codes } = of === 'events' ? ocel.activities : ocel.types;
    const found = names.map(() => new Map<string, ValueType>());
    for (let index = 0; index < codes.length; index++) {
      const types = found[codes.get(index)];
      for (const { name, attribute } of this.valuesOf(of, index)) {
        const [type, before] = [typeOfAttribute(attribute), types.get(name)];
        const areNumbers = [type, before].every((each) => each === 'integer' || each === 'float');
        types.set(name, !before || before === type ? type : areNumbers ? 'float' : 'string');
      }
    }
    const declared = ocel.parts.declared[of];
    return new Map([
      ...declared,
      ...names.map((name, code) => [name, new Map([...(declared.get(name) ?? []), ...found[code]])] as const),
    ]);
  }

  *each(of: 'events' | 'objects'): Generator<Written> {
    const { ocel, context } = this;
    const { events, eventObjects, objectObjects } = ocel.parts;
    const { names, codes } = of === 'events' ? ocel.activities : ocel.types;
    let untimed = 0;
    for (let index = 0; index < codes.length; index++) {
      context.checkpoint();
      context.progress(index + (of === 'events' ? ocel.objectCount : 0), ocel.objectCount + ocel.eventCount);
      const [type, values] = [names[codes.get(index)], this.valuesOf(of, index)];
      if (of === 'objects') {
        yield { id: ocel.objectId(index), type, values, relationships: this.related(objectObjects, index) };
        continue;
      }
      const time = events.attribute(index, Keys.time);
      untimed += Number(!time);
      yield {
        id: ocel.eventId(index),
        type,
        time: time ? attributeText(time) : INITIAL,
        values,
        relationships: this.related(eventObjects, index),
      };
    }
    if (untimed > 0)
      context.warn(
        `OCEL needs a time for each event. Those without one are written at ${INITIAL}: ${formatValue(untimed)}.`,
      );
  }

  private valuesOf(of: 'events' | 'objects', index: number): Written['values'] {
    const { eventAttributes, values, valueOffsets } = this.ocel.parts;
    if (of === 'events')
      return eventAttributes.attributes(index).map((attribute) => ({ name: attribute.key, attribute }));
    return rangeOf(valueOffsets, index).map((row) => {
      const time = values.attribute(row, 'time');
      return {
        name: values.value(row, 'key') as string,
        attribute: values.attribute(row, 'value') as Attribute,
        time: time ? attributeText(time) : INITIAL,
      };
    });
  }

  private related({ offsets, targets, qualifiers }: Relations, source: number): Written['relationships'] {
    const { ocel } = this;
    return rangeOf(offsets, source).map((at) => ({
      objectId: ocel.objectId(targets.get(at)),
      qualifier: ocel.parts.qualifiers[qualifiers.get(at)],
    }));
  }
}
