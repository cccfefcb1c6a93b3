// Ids and attribute values, as files really spell them.
import type { AttributeWriter } from 'sluice-pm/experimental';
import { type Attribute, parseAttribute, type Timestamp } from 'sluice-pm/sdk';
import type { ValueType } from './ocel.js';

const XES_TYPES = { string: 'string', integer: 'int', float: 'float', boolean: 'boolean' } as const;
/** The start of 1970 in some zone is at most this far from that in UTC. */
const WIDEST_ZONE = 14 * 3_600_000;
const YEAR_2 = Date.parse('0002-01-01T00:00:00Z');

export function isMissing(value: unknown): boolean {
  return value === undefined || value === null || value === '' || Number.isNaN(value);
}

/** An id or a name as text, whether the file has it as text or as a number. */
export function textOf(value: unknown): string {
  if (typeof value === 'string') return value;
  return isMissing(value) ? '' : typeof value === 'object' ? JSON.stringify(value) : String(value);
}

/** The type that a name in a declaration or an SQL column stands for. */
export function valueTypeOf(name: string): ValueType {
  if (/^(big|small|tiny)?int|^long/i.test(name)) return 'integer';
  if (/^(float|double|real|decimal|num)/i.test(name)) return 'float';
  return /^bool/i.test(name) ? 'boolean' : /^(time|date)/i.test(name) ? 'time' : 'string';
}

/** Whether a time only says that a value holds from the beginning: it is 0, the start of 1970 in any zone, or in the year 1. */
export function isInitial({ time }: Timestamp): boolean {
  return Math.abs(time) <= WIDEST_ZONE || time < YEAR_2;
}

/** Writes a value that is no time with its declared type. One that is not of that type stays as it is. */
export function writeValue(writer: AttributeWriter, value: unknown, type?: ValueType): void {
  if (typeof value === 'string') {
    const typed =
      type &&
      type !== 'string' &&
      type !== 'time' &&
      parseAttribute('', XES_TYPES[type], type === 'integer' ? value.replace(/\.0+$/, '') : value);
    if (typed) writer.attribute(typed);
    else writer.string(value);
  } else if (typeof value === 'number') {
    if (type === 'boolean' && (value === 0 || value === 1)) writer.boolean(value === 1);
    else if (type !== 'float' && Number.isSafeInteger(value)) writer.int(value);
    else writer.float(value);
  } else if (typeof value === 'boolean') writer.boolean(value);
  else if (typeof value === 'bigint') writeValue(writer, String(value), 'integer');
  // OCEL has no lists, so one stays as its JSON.
  else writer.string(JSON.stringify(value, (_, item) => (typeof item === 'bigint' ? String(item) : item)));
}

export function typeOfAttribute({ type }: Pick<Attribute, 'type'>): ValueType {
  return type === 'int'
    ? 'integer'
    : type === 'date'
      ? 'time'
      : type === 'float' || type === 'boolean'
        ? type
        : 'string';
}
