/** An attribute with all that XES can say about it. */
export type Attribute = {
  readonly key: string;
  /** Attributes about this attribute. */
  readonly children?: readonly Attribute[];
} & (
  | { readonly type: 'string' | 'id'; readonly value: string }
  | { readonly type: 'int' /** A bigint only beyond 2^53. */; readonly value: number | bigint }
  | { readonly type: 'float'; readonly value: number }
  | { readonly type: 'boolean'; readonly value: boolean }
  | {
      readonly type: 'date';
      readonly value: Date;
      /** The zone that it was written in, as minutes east of UTC. */
      readonly offset?: number;
      /** Nanoseconds past the millisecond. */
      readonly nanos?: number;
    }
  | { readonly type: 'list' | 'container'; readonly value: readonly Attribute[] }
);

/** The types that XES gives to attributes. */
export type AttributeType = Attribute['type'];

/** An attribute's value alone. A list is an array, and a container an object. */
export type AttributeValue =
  string | number | bigint | boolean | Date | readonly AttributeValue[] | { readonly [key: string]: AttributeValue };

/** Drops an attribute's type, zone and children. */
export function plainValue(attribute: Attribute): AttributeValue {
  if (attribute.type === 'list') return attribute.value.map(plainValue);
  if (attribute.type === 'container') return plainValues(attribute.value);
  return attribute.value as AttributeValue;
}

export function plainValues(attributes: readonly Attribute[]): Record<string, AttributeValue> {
  return Object.fromEntries(attributes.map((attribute) => [attribute.key, plainValue(attribute)]));
}

/** The attribute that holds a plain value, with the type that the value suggests. */
export function toAttribute(key: string, value: AttributeValue): Attribute {
  if (typeof value === 'string') return { key, type: 'string', value };
  if (typeof value === 'boolean') return { key, type: 'boolean', value };
  if (typeof value === 'bigint') return { key, type: 'int', value };
  if (typeof value === 'number') return { key, type: Number.isSafeInteger(value) ? 'int' : 'float', value };
  if (value instanceof Date) return { key, type: 'date', value };
  if (Array.isArray(value))
    return {
      key,
      type: 'list',
      value: value.flatMap((item) => (item === null || item === undefined ? [] : toAttribute(key, item))),
    };
  const present = Object.entries(value).filter(([, item]) => item !== null && item !== undefined);
  return { key, type: 'container', value: present.map(([name, item]) => toAttribute(name, item)) };
}

/** A value as the text that names a category, such as an activity. */
export function valueText(value: AttributeValue): string {
  if (value instanceof Date) return value.toISOString();
  if (typeof value !== 'object') return String(value);
  return Object.values(value).map(valueText).join(',');
}

type Stored = [key: string, type: Attribute['type'], value: string | Stored[], children?: Stored[]];

/** Attributes as one string, for the side store. JSON alone would lose bigints, NaN and dates. */
export function attributesToText(attributes: readonly Attribute[]): string {
  return JSON.stringify(attributes.map(store));
}

export function attributesFromText(text: string): Attribute[] {
  return (JSON.parse(text) as Stored[]).map(restore);
}

function store(attribute: Attribute): Stored {
  const stored: Stored = [attribute.key, attribute.type, storedValue(attribute)];
  if (attribute.children?.length) stored[3] = attribute.children.map(store);
  return stored;
}

function storedValue(attribute: Attribute): Stored[2] {
  if (attribute.type === 'date') return `${attribute.value.getTime()} ${attribute.offset ?? 0} ${attribute.nanos ?? 0}`;
  if (Array.isArray(attribute.value)) return attribute.value.map(store);
  return Object.is(attribute.value, -0) ? '-0' : String(attribute.value);
}

function restore([key, type, value, children]: Stored): Attribute {
  const attribute = restoreValue(key, type, value);
  return children ? { ...attribute, children: children.map(restore) } : attribute;
}

function restoreValue(key: string, type: Attribute['type'], stored: Stored[2]): Attribute {
  if (type === 'list' || type === 'container') return { key, type, value: (stored as Stored[]).map(restore) };
  const text = stored as string;
  if (type === 'int') return { key, type, value: Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text) };
  if (type === 'float') return { key, type, value: Number(text) };
  if (type === 'boolean') return { key, type, value: text === 'true' };
  if (type !== 'date') return { key, type, value: text };
  const [time, offset, nanos] = text.split(' ').map(Number);
  return dateAttribute(key, time, offset, nanos);
}

export function dateAttribute(key: string, time: number, offset: number, nanos: number): Attribute {
  const value = new Date(time);
  if (nanos) return { key, type: 'date', value, ...(offset ? { offset } : {}), nanos };
  return offset ? { key, type: 'date', value, offset } : { key, type: 'date', value };
}
