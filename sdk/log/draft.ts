import { type Attribute, type AttributeValue, plainValue, toAttribute } from './attribute.js';

/** Whatever has attributes: a log, a case, an event or a draft. */
export interface AttributeSource {
  attribute(key: string): Attribute | undefined;
  allAttributes(): readonly Attribute[];
}

/** The attributes of a source, or those within an attribute: its children, and the items of a list or container. */
export function attributesOf(holder: AttributeSource | Attribute): readonly Attribute[] {
  if ('allAttributes' in holder) return holder.allAttributes();
  return Array.isArray(holder.value) ? [...holder.value, ...(holder.children ?? [])] : (holder.children ?? []);
}

export function sourceOf(attributes: readonly Attribute[]): AttributeSource {
  return { attribute: (key) => attributes.findLast((item) => item.key === key), allAttributes: () => attributes };
}

/** Attributes that can be changed. The source that it starts from stays as it is. */
export class AttributeDraft implements AttributeSource {
  /** @internal By key, the new attribute, or `undefined` for one that is removed. */
  readonly changes = new Map<string, Attribute | undefined>();

  constructor(private readonly source: AttributeSource = sourceOf([])) {}

  attribute(key: string): Attribute | undefined {
    return this.changes.has(key) ? this.changes.get(key) : this.source.attribute(key);
  }

  allAttributes(): Attribute[] {
    const all = new Map(this.source.allAttributes().map((attribute) => [attribute.key, attribute]));
    for (const [key, attribute] of this.changes) {
      if (attribute) all.set(key, attribute);
      else all.delete(key);
    }
    return [...all.values()];
  }

  get(key: string): AttributeValue | undefined {
    const attribute = this.attribute(key);
    return attribute && plainValue(attribute);
  }

  /** Sets a value, with the type that it suggests; `undefined` removes the attribute. */
  set(key: string, value: AttributeValue | undefined): void {
    this.changes.set(key, value === undefined ? undefined : toAttribute(key, value));
  }

  /** Sets an attribute with its type, zone and children. */
  put(attribute: Attribute): void {
    this.changes.set(attribute.key, attribute);
  }

  /** Replaces all the attributes. */
  replaceAll(attributes: readonly Attribute[]): void {
    for (const { key } of this.allAttributes()) this.set(key, undefined);
    for (const attribute of attributes) this.put(attribute);
  }

  /** Changes what is nested in the attribute at a path of keys. A missing one is made, as an empty string. */
  within([key, ...deeper]: readonly string[], change: (nested: AttributeDraft) => void): void {
    if (key === undefined) {
      change(this);
      return;
    }
    const parent: Attribute = this.attribute(key) ?? { key, type: 'string', value: '' };
    const items: readonly Attribute[] = Array.isArray(parent.value) ? parent.value : [];
    const item = items.findLastIndex((candidate) => candidate.key === deeper[0]);
    const nested = new AttributeDraft(sourceOf(item < 0 ? (parent.children ?? []) : [items[item]]));
    nested.within(deeper, change);
    if (item < 0) this.put({ ...parent, children: nested.allAttributes() });
    else this.put({ ...parent, value: items.with(item, nested.allAttributes()[0]) } as Attribute);
  }
}
