// Attribute values as XES spells them.
import { scanTimestamp } from 'sluice-pm/experimental';
import {
  type Attribute,
  type AttributeType,
  attributeText,
  parseAttribute,
  type Timestamp,
  type TimeZone,
} from 'sluice-pm/sdk';

export const DATE_TIME = /^\s*[+-]?\d{4,}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)?\s*$/;

const [COLON, T, Z] = [58, 84, 90];

/** Reads a time with a zone, in the standard's spelling, straight from bytes. False for any other. */
export function scanDate(bytes: Uint8Array, at: number, end: number, into: Timestamp): boolean {
  return (
    scanTimestamp(bytes, at, end, into) && bytes[at + 10] === T && (bytes[end - 3] === COLON || bytes[end - 1] === Z)
  );
}

/** The same value as another type, where its text allows. */
export function convert(attribute: Attribute, type: AttributeType, zone?: TimeZone): Attribute | undefined {
  if (Array.isArray(attribute.value)) return undefined;
  const text = typeof attribute.value === 'number' ? String(attribute.value) : attributeText(attribute);
  const converted = parseAttribute(attribute.key, type, text, zone);
  return converted && attribute.children ? { ...converted, children: attribute.children } : converted;
}

/** The first of `key#1`, `key#2`, … that is free, for a value that cannot stay under its own key. */
export function spareKey(key: string, isTaken: (key: string) => boolean): string {
  // Those taken come first, so a search by halves keeps a key that is repeated endlessly from taking quadratic time.
  let [taken, free] = [0, 1];
  while (isTaken(`${key}#${free}`)) [taken, free] = [free, free * 2];
  while (free - taken > 1) {
    const middle = (taken + free) >>> 1;
    if (isTaken(`${key}#${middle}`)) taken = middle;
    else free = middle;
  }
  return `${key}#${free}`;
}

/** Attributes with unique keys: the last of each key keeps it, and `onRepeat` hears of the others. */
export function withUniqueKeys(
  attributes: readonly Attribute[],
  onRepeat: (key: string, spare: string) => void,
): readonly Attribute[] {
  if (attributes.length < 2) return attributes;
  const last = new Map(attributes.map(({ key }, index) => [key, index]));
  if (last.size === attributes.length) return attributes;
  return attributes.map((attribute, index) => {
    if (last.get(attribute.key) === index) return attribute;
    const key = spareKey(attribute.key, (spare) => last.has(spare));
    last.set(key, index);
    onRepeat(attribute.key, key);
    return { ...attribute, key };
  });
}
