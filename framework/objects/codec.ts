import { types } from 'node:util';
import { SluiceError } from '../../sdk/plugin/errors.js';
import type { Codec, ObjectType } from '../../sdk/plugin/object-type.js';

/** An object as its codec stores it. */
export interface Encoded {
  readonly type: string;
  readonly version: number;
  readonly data: unknown;
}

/** Finds the class of a type id. */
export interface TypeSource {
  type(typeId: string): Promise<ObjectType>;
}

export function encode(type: ObjectType, value: object): Encoded {
  const codec = codecOf(type);
  return { type: type.typeId, version: codec.version, data: codec.encode(value) };
}

export function decode(type: ObjectType, { version, data }: Encoded): object {
  const codec = codecOf(type);
  if (version <= codec.version) return codec.decode(data, version);
  throw new SluiceError(
    `This ${type.typeId} was stored in version ${version}, and its plugin reads up to ${codec.version}. Upgrade it.`,
  );
}

function codecOf(type: ObjectType): Codec<object> {
  const lacking = ['typeId', 'codec'].find((name) => name in type && !Object.hasOwn(type, name));
  if (lacking) {
    throw new SluiceError(`The class ${type.prototype.constructor.name} needs a static ${lacking} of its own.`);
  }
  if (!type.codec) refusePrivateFields(type);
  return (
    type.codec ?? {
      version: 1,
      encode: (value) => ({ ...value }),
      decode: (fields) => Object.create(type.prototype, Object.getOwnPropertyDescriptors(fields)),
    }
  );
}

const withoutPrivateFields = new WeakSet<object>();

/** Only a class's source tells of its `#private` fields, which would be lost without a word. */
function refusePrivateFields(type: ObjectType): void {
  if (withoutPrivateFields.has(type)) return;
  for (let at: object | null = type; typeof at === 'function'; at = Object.getPrototypeOf(at)) {
    if (/\bthis\.#\w/.test(Function.prototype.toString.call(at)))
      throw unstorable(`the #private fields of ${type.typeId}`);
  }
  withoutPrivateFields.add(type);
}

/** What an object without a type id is, among the things that stored data may hold. It holds across realms. */
export function shapeOf(value: object): 'array' | 'record' | 'binary' | 'date' | 'map' | 'set' {
  if (Array.isArray(value)) return 'array';
  const prototype = Object.getPrototypeOf(value);
  if (prototype === null || Object.getPrototypeOf(prototype) === null) return 'record';
  if (types.isTypedArray(value)) return 'binary';
  if (types.isDate(value)) return 'date';
  if (types.isMap(value)) return 'map';
  if (types.isSet(value)) return 'set';
  throw unstorable(`an instance of ${prototype.constructor?.name || 'a class'}`);
}

export function unstorable(what: string): SluiceError {
  return new SluiceError(
    `An object holds ${what}, which cannot be stored or passed to a worker.\nUse plain data there, or give the class that holds it a codec.`,
  );
}

/** Data with `replace` applied to its parts. Where `replace` gives `undefined`, the part is searched in turn. */
export function rewrite(data: unknown, replace: (part: object) => object | undefined): unknown {
  if (typeof data === 'function' || typeof data === 'symbol') throw unstorable(`a ${typeof data}`);
  if (typeof data !== 'object' || data === null) return data;
  const replaced = replace(data);
  if (replaced) return replaced;
  const shape = shapeOf(data);
  if (shape === 'map') return new Map(rewrite([...(data as Map<unknown, unknown>)], replace) as [unknown, unknown][]);
  if (shape === 'set') return new Set(rewrite([...(data as Set<unknown>)], replace) as unknown[]);
  if (shape === 'date' || shape === 'binary') return data;
  // Most data holds no object with a type, and is then not copied.
  const source = data as Record<string | number, unknown>;
  let result = source;
  for (const key of shape === 'array' ? (data as unknown[]).keys() : Object.keys(data)) {
    const part = rewrite(source[key], replace);
    if (Object.is(part, source[key])) continue;
    if (result === source) result = (shape === 'array' ? [...(data as unknown[])] : { ...data }) as typeof source;
    result[key] = part;
  }
  return result;
}
