/**
 * Turns an object into stored data and back, for workers, the cache and saved workspaces. Stored data is made of
 * primitives, arrays, plain objects, dates, maps, sets, typed arrays, bulk arrays and other objects that have a `typeId`.
 */
export interface Codec<T, Stored = unknown> {
  /** Raise it when the stored shape changes, and keep `decode` able to read the earlier ones. */
  readonly version: number;
  /** The types that occur in the stored data but on no port. */
  readonly parts?: readonly ObjectType[];
  /** @internal Large plain parts of the stored data that never change. They cross to each thread only once. */
  constants?(value: T): readonly object[];
  encode(value: T): Stored;
  decode(stored: Stored, version: number): T;
}

/**
 * A class whose instances plugins pass to each other. Without a `codec`, its own enumerable fields are stored,
 * as version 1. An instance also fits the ports of every type that its class extends.
 */
export interface ObjectType<T = object> {
  /** A name that never changes, such as `EventLog`. */
  readonly typeId: string;
  readonly prototype: T;
  readonly codec?: Codec<T>;
  /** The JSON Schema of what its `toJSON` gives, for `describe --json`. */
  readonly jsonSchema?: object;
}

/** The ids of a type and of the types that it extends, nearest first. */
export function lineageOf(type: object): string[] {
  const ids: string[] = [];
  for (let at: object | null = type; at; at = Object.getPrototypeOf(at)) {
    if (Object.hasOwn(at, 'typeId')) ids.push((at as ObjectType).typeId);
  }
  return ids;
}

/** The type of a value, if it has one. */
export function typeOf(value: unknown): ObjectType | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  const type = Object.getPrototypeOf(value)?.constructor as Partial<ObjectType> | undefined;
  return typeof type?.typeId === 'string' ? (type as ObjectType) : undefined;
}

/** The type that every object fits. */
export const Anything: ObjectType = { typeId: 'Anything', prototype: {} };

/** Whether a value fits a type. It compares ids, not classes, because a package may bring its own copy of the SDK. */
export function hasType(value: unknown, typeId: string): boolean {
  const type = typeOf(value);
  return type !== undefined && (typeId === Anything.typeId || lineageOf(type).includes(typeId));
}

/** The base of the SDK's types. It makes `instanceof` go by type id, so that it holds across copies of the SDK. */
// biome-ignore lint/complexity/noStaticOnlyClass: subclasses inherit the static method.
export abstract class Portable {
  static [Symbol.hasInstance](this: ObjectType, value: unknown): boolean {
    // biome-ignore-start lint/complexity/noThisInStatic: `this` is the subclass on the right of `instanceof`.
    if (Object.hasOwn(this, 'typeId')) return hasType(value, this.typeId);
    return Function.prototype[Symbol.hasInstance].call(this, value);
    // biome-ignore-end lint/complexity/noThisInStatic: see above
  }
}
