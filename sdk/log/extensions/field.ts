import { type Attribute, type AttributeType, plainValue, valueText } from '../attribute.js';
import { type AttributeDraft, type AttributeSource, attributesOf, sourceOf } from '../draft.js';

/** Typed access to one attribute of an extension. */
export class Field<T> {
  /** @internal Use the static methods. */
  constructor(
    readonly key: string,
    private readonly read: (attribute: Attribute) => T | undefined,
    private readonly write: (value: T) => Attribute,
  ) {}

  /** A field of the type `string` or `id`. A value of another type is read as its text. */
  static text(key: string, type: 'string' | 'id' = 'string'): Field<string> {
    return new Field<string>(
      key,
      (attribute) => valueText(plainValue(attribute)),
      (value) => ({ key, type, value }),
    );
  }

  /** A field of the type `float` or `int`, which refuses to be set below `least`. */
  static number(key: string, type: AttributeType & ('float' | 'int'), least = Number.NEGATIVE_INFINITY): Field<number> {
    const write = (value: number): Attribute => {
      if (type === 'int' && !Number.isSafeInteger(value)) throw new RangeError(`${key} must be whole, not ${value}.`);
      if (value < least) throw new RangeError(`${key} must be at least ${least}, not ${value}.`);
      return { key, type, value };
    };
    return new Field(key, ({ type, value }) => (type === 'int' || type === 'float' ? Number(value) : undefined), write);
  }

  /** A field of the type `date`. */
  static date(key: string): Field<Date> {
    const write = (value: Date): Attribute => {
      if (Number.isNaN(value.getTime())) throw new RangeError(`${key} must be a valid date.`);
      return { key, type: 'date', value };
    };
    return new Field(key, (attribute) => (attribute.type === 'date' ? attribute.value : undefined), write);
  }

  /** The same attribute, seen as another kind of value. */
  as<U>(from: (value: T) => U, to: (value: U) => T): Field<U> {
    const read = (attribute: Attribute): U | undefined => {
      const value = this.read(attribute);
      return value === undefined ? undefined : from(value);
    };
    return new Field(this.key, read, (value) => this.write(to(value)));
  }

  /** Its value on a log, a case, an event, a draft or another attribute. */
  get(holder: AttributeSource | Attribute): T | undefined {
    const attribute = ('allAttributes' in holder ? holder : sourceOf(attributesOf(holder))).attribute(this.key);
    return attribute && this.read(attribute);
  }

  /** Sets it, keeping what is nested in it; `undefined` removes it. */
  set(draft: AttributeDraft, value: T | undefined): void {
    const children = draft.attribute(this.key)?.children;
    if (value === undefined) draft.set(this.key, undefined);
    else draft.put({ ...this.write(value), ...(children && { children }) });
  }

  /** Its value on each of the holder's own attributes, by their keys. */
  values(holder: AttributeSource | Attribute): Map<string, T> {
    const own = this.nestedValues(holder).filter(([path]) => path.length === 1);
    return new Map(own.map(([[key], value]) => [key, value]));
  }

  /** Its value on each attribute at any depth, with the path of keys that leads there. */
  nestedValues(holder: AttributeSource | Attribute): [path: string[], value: T][] {
    return attributesOf(holder).flatMap((attribute) => {
      const value = this.get(attribute);
      const below = this.nestedValues(attribute);
      const found: [string[], T][] = value === undefined ? below : [[[], value], ...below];
      return found.map(([path, item]): [string[], T] => [[attribute.key, ...path], item]);
    });
  }

  /** Sets it on the attributes at these keys, or paths of keys. A missing attribute is made, as an empty string. */
  setValues(draft: AttributeDraft, values: Iterable<readonly [path: string | readonly string[], value: T]>): void {
    for (const [path, value] of values) draft.within([path].flat(), (nested) => this.set(nested, value));
  }
}
