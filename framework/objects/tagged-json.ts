// Stored data as JSON. What JSON lacks is written as {"$": tag, …}; docs/formats.md lists the tags.
import { types } from 'node:util';
import { BulkArray, type BulkKind, bytesOf } from '../../sdk/plugin/bulk/bulk-array.js';
import { SluiceError } from '../../sdk/plugin/errors.js';
import { typeOf } from '../../sdk/plugin/object-type.js';
import { shapeOf, unstorable } from './codec.js';

const ARRAYS = {
  ...{ Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array, Int32Array, Uint32Array },
  ...{ Float32Array, Float64Array, BigInt64Array, BigUint64Array },
};

/** The bytes of an array, or an array that may have to fetch them from disk. */
export type Blob = Uint8Array | BulkArray;

/** Gives a frame's arrays, by their position in it. */
export interface BlobSource {
  bytes(index: number): Uint8Array;
  bulk(kind: BulkKind, index: number): BulkArray;
}

export function blobBytes(blob: Blob): Uint8Array {
  return blob instanceof BulkArray ? bytesOf(blob.read()) : blob;
}

interface Tagged {
  readonly kind?: BulkKind;
  readonly $: string;
  readonly value?: unknown;
  readonly shared?: boolean;
}

/** The bytes of typed arrays go to `blobs`, and an object with a type is replaced by what `refer` calls it. */
export function toTagged(data: unknown, blobs: Blob[], refer: (object: object) => string | number): unknown {
  function convert(value: unknown): unknown {
    if (typeof value === 'string' || typeof value === 'boolean' || value === null) return value;
    if (typeof value === 'number') {
      if (Object.is(value, -0)) return { $: 'number', value: '-0' };
      return Number.isFinite(value) ? value : { $: 'number', value: String(value) };
    }
    if (value === undefined) return { $: 'undefined' };
    if (typeof value === 'bigint') return { $: 'bigint', value: String(value) };
    if (typeof value !== 'object') throw unstorable(`a ${typeof value}`);
    if (value instanceof BulkArray) return { $: 'bulk', kind: value.kind, value: blobs.push(value) - 1 };
    if (typeOf(value)) return { $: 'object', value: refer(value) };
    const shape = shapeOf(value);
    if (shape === 'array') return Array.from(value as unknown[], convert);
    if (shape === 'date') return { $: shape, value: convert(Number(value)) };
    if (shape === 'map' || shape === 'set') return { $: shape, value: Array.from(value as Set<unknown>, convert) };
    if (shape === 'binary') {
      const { buffer, byteOffset, byteLength, [Symbol.toStringTag]: name } = value as Uint8Array;
      const index = blobs.push(new Uint8Array(buffer, byteOffset, byteLength)) - 1;
      return { $: name, value: index, shared: types.isSharedArrayBuffer(buffer) };
    }
    const entries = Object.entries(value).map(([key, field]) => [key, convert(field)]);
    return Object.hasOwn(value, '$') ? { $: 'record', value: entries } : Object.fromEntries(entries);
  }
  return convert(data);
}

export function fromTagged(json: unknown, blobs: BlobSource, resolve: (name: string | number) => object): unknown {
  function convert(part: unknown): unknown {
    if (typeof part !== 'object' || part === null) return part;
    if (Array.isArray(part)) return part.map(convert);
    if (!('$' in part)) return Object.fromEntries(Object.entries(part).map(([key, field]) => [key, convert(field)]));
    const { $: tag, value, shared, kind } = part as Tagged;
    if (tag === 'undefined') return undefined;
    if (tag === 'number') return Number(value);
    if (tag === 'bigint') return BigInt(value as string);
    if (tag === 'object') return resolve(value as string);
    if (tag === 'bulk') return blobs.bulk(kind as BulkKind, value as number);
    if (tag === 'date') return new Date(convert(value) as number);
    if (tag === 'set') return new Set(convert(value) as unknown[]);
    if (tag === 'map') return new Map(convert(value) as [unknown, unknown][]);
    if (tag === 'record') return Object.fromEntries(convert(value) as [string, unknown][]);
    if (!Object.hasOwn(ARRAYS, tag)) throw new SluiceError(`It holds a "${tag}", which this release cannot read.`);
    const bytes = blobs.bytes(value as number);
    const buffer = shared ? new SharedArrayBuffer(bytes.length) : new ArrayBuffer(bytes.length);
    new Uint8Array(buffer).set(bytes);
    return new ARRAYS[tag as keyof typeof ARRAYS](buffer as ArrayBuffer);
  }
  return convert(json);
}
