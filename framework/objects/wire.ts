import { types } from 'node:util';
import { type ObjectType, typeOf } from '../../sdk/plugin/object-type.js';
import { decode, type Encoded, encode, rewrite, type TypeSource } from './codec.js';
import { type Constant, constantOf, valueOfConstant } from './constants.js';

/** Data that survives structured cloning. A boxed number stands for the object with that id. */
export interface Packed {
  /** The objects that the other end has not seen yet, each after its parts. */
  readonly objects: readonly ((Encoded | Constant) & { readonly id: number; readonly serial?: number })[];
  readonly data: unknown;
}

/** Tells the host's objects apart across calls. */
const serials = new WeakMap<object, number>();
let lastSerial = 0;

function serialOf(object: object): number {
  if (!serials.has(object)) serials.set(object, ++lastSerial);
  return serials.get(object) as number;
}

/** A worker's copies of the host's objects. */
export interface Copies {
  copyOf(serial: number, make: () => object): object;
}

/**
 * One end of the link between two threads. An object crosses it once, so a result that holds an input comes back
 * holding the very same input. Typed arrays on shared memory are not copied.
 */
export class Wire {
  private readonly ids = new Map<object, number>();
  private readonly objects = new Map<number, object>();
  private nextId: number;

  constructor(
    private readonly source: TypeSource,
    end: 'host' | 'worker',
  ) {
    // Even and odd, since both ends may send at once.
    this.nextId = end === 'host' ? 0 : 1;
  }

  /** With `isLasting`, the other end may use the copies that it made for an earlier call. */
  pack(value: unknown, isLasting = false): Packed {
    const fresh = new Map<object, Packed['objects'][number]>();
    const constants = new Set<object>();
    const formOf = (type: ObjectType, object: object): Encoded => {
      const encoded = encode(type, object);
      for (const constant of type.codec?.constants?.(object) ?? []) constants.add(constant);
      return { ...encoded, data: rewrite(encoded.data, refer) };
    };
    const refer = (part: object): object | undefined => {
      const type = typeOf(part);
      if (!type && !constants.has(part)) return undefined;
      if (!this.ids.has(part) && !fresh.has(part)) {
        const form = type ? formOf(type, part) : constantOf(part);
        this.nextId += 2;
        fresh.set(part, { ...form, id: this.nextId, ...(isLasting && { serial: serialOf(part) }) });
      }
      return Object(this.ids.get(part) ?? fresh.get(part)?.id);
    };
    const data = rewrite(value, refer);
    for (const [object, { id }] of fresh) this.remember(object, id);
    return { objects: [...fresh.values()], data };
  }

  /** Messages must be unpacked one after the other, in the order in which they were packed. */
  async unpack<T>({ objects, data }: Packed, copies?: Copies): Promise<T> {
    const resolve = (part: object): object | undefined =>
      types.isNumberObject(part) ? this.objects.get(Number(part)) : undefined;
    for (const encoded of objects) {
      if ('key' in encoded) {
        this.remember(valueOfConstant(encoded), encoded.id);
        continue;
      }
      const type = await this.source.type(encoded.type);
      const make = (): object => decode(type, { ...encoded, data: rewrite(encoded.data, resolve) });
      this.remember(copies && encoded.serial ? copies.copyOf(encoded.serial, make) : make(), encoded.id);
    }
    return rewrite(data, resolve) as T;
  }

  private remember(object: object, id: number): void {
    this.ids.set(object, id);
    this.objects.set(id, object);
  }
}
