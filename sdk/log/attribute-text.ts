import { type Attribute, type AttributeType, plainValue } from './attribute.js';
import { formatTimestamp, parseTimestamp, type TimeZone } from './timestamp.js';

const TYPES: readonly string[] = ['string', 'date', 'int', 'float', 'boolean', 'id', 'list', 'container'];
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** Whether a word names a type of attribute. */
export function isAttributeType(name: string): name is AttributeType {
  return TYPES.includes(name);
}

/** The attribute that a text stands for, or `undefined` if the text is no value of that type. */
export function parseAttribute(key: string, type: AttributeType, text: string, zone?: TimeZone): Attribute | undefined {
  if (type === 'string' || type === 'id') return { key, type, value: text };
  const bare = text.trim();
  if (type === 'int') {
    const value = parseInteger(bare);
    return value === undefined ? undefined : { key, type, value };
  }
  if (type === 'float') {
    if (DECIMAL.test(bare) || /^nan$/i.test(bare)) return { key, type, value: Number(bare) };
    return /^[+-]?inf(inity)?$/i.test(bare) ? { key, type, value: (bare[0] === '-' ? -1 : 1) / 0 } : undefined;
  }
  if (type === 'boolean') {
    return /^(true|false|1|0)$/i.test(bare) ? { key, type, value: /^[t1]/i.test(bare) } : undefined;
  }
  const stamp = type === 'date' ? parseTimestamp(bare, zone) : undefined;
  return stamp && { key, type: 'date', value: new Date(stamp.time), offset: stamp.offset, nanos: stamp.nanos };
}

function parseInteger(text: string): number | bigint | undefined {
  if (!/^[+-]?\d{1,40}$/.test(text)) return undefined;
  if (Number.isSafeInteger(Number(text))) return Number(text) + 0;
  const value = BigInt(text);
  return BigInt.asIntN(64, value) === value ? value : undefined;
}

/** A value as XES spells it, which `parseAttribute` reads back; a list or a container as JSON. */
export function attributeText(attribute: Attribute): string {
  if (attribute.type === 'date') return formatTimestamp(attribute.value.getTime(), attribute.offset, attribute.nanos);
  if (Array.isArray(attribute.value))
    return JSON.stringify(plainValue(attribute), (_, item) => (typeof item === 'bigint' ? String(item) : item));
  if (attribute.type !== 'float') return String(attribute.value);
  const { value } = attribute;
  if (Object.is(value, -0)) return '-0.0';
  return Number.isSafeInteger(value) ? `${value}.0` : String(value).replace('Infinity', 'INF');
}
