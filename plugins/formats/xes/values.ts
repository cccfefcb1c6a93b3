// Attribute values as XES spells them.
import {
  type Attribute,
  type AttributeType,
  attributeText,
  calendarDay,
  parseAttribute,
  type Timestamp,
  type TimeZone,
} from 'sluice-pm/sdk';

export const DATE_TIME = /^\s*[+-]?\d{4,}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)?\s*$/;

/** Reads the usual spelling, `2024-03-01T09:30:00.000+01:00`, straight from bytes. False for any other. */
export function scanDate(bytes: Uint8Array, at: number, end: number, into: Timestamp): boolean {
  if (end - at < 20 || bytes[at + 4] !== 45 || bytes[at + 7] !== 45 || bytes[at + 10] !== 84) return false;
  if (bytes[at + 13] !== 58 || bytes[at + 16] !== 58) return false;
  let next = at + 19;
  let nanos = 0;
  if (bytes[next] === 46) {
    let scale = 1e8;
    for (next++; next < end && scale >= 1 && isDigit(bytes[next]); scale /= 10) nanos += (bytes[next++] - 48) * scale;
    if (scale === 1e8) return false;
  }
  let offset = 0;
  if (end - next === 6 && (bytes[next] === 43 || bytes[next] === 45) && bytes[next + 3] === 58) {
    offset = pair(bytes, next + 1, 23) * 60 + pair(bytes, next + 4, 59);
    if (bytes[next] === 45) offset = 0 - offset;
  } else if (end - next !== 1 || bytes[next] !== 90) return false;
  const year = pair(bytes, at, 99) * 100 + pair(bytes, at + 2, 99);
  const day = calendarDay(year, pair(bytes, at + 5, 12), pair(bytes, at + 8, 31));
  const minutes = pair(bytes, at + 11, 23) * 60 + pair(bytes, at + 14, 59) - offset;
  into.nanos = nanos % 1e6;
  into.time = day + (minutes * 60 + pair(bytes, at + 17, 59)) * 1000 + (nanos - into.nanos) / 1e6;
  into.offset = offset;
  return !Number.isNaN(into.time);
}

function isDigit(byte: number): boolean {
  return byte >= 48 && byte <= 57;
}

function pair(bytes: Uint8Array, at: number, most: number): number {
  const value = (bytes[at] - 48) * 10 + bytes[at + 1] - 48;
  return isDigit(bytes[at]) && isDigit(bytes[at + 1]) && value <= most ? value : Number.NaN;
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
