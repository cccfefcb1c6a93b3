import { crc32 } from 'node:zlib';
import { Portable } from '../object-type.js';
import { DiskFile } from './disk-file.js';
import { Spill } from './spill.js';

const KINDS = { Uint8Array, Int16Array, Int32Array, Float64Array };

/** The typed arrays that can go to disk. */
export type NumberArray = Uint8Array | Int16Array | Int32Array | Float64Array;
export type BulkKind = keyof typeof KINDS;

/** Where an array lies in a file. */
export interface Extent {
  readonly file: DiskFile;
  readonly position: number;
  /** Its CRC-32, if the file is the user's and so may be damaged. */
  readonly checksum?: number;
}

const single = new ArrayBuffer(8);
const SINGLES = Object.fromEntries(
  Object.entries(KINDS).map(([kind, Kind]) => [
    kind,
    [new Kind(single, 0, 1), new Uint8Array(single, 0, Kind.BYTES_PER_ELEMENT)],
  ]),
) as Record<BulkKind, [NumberArray, Uint8Array]>;

/**
 * An immutable array of numbers that lies in shared memory or, past the memory budget, on disk. Either way it reaches a
 * worker without a copy, and is stored and hashed alike.
 */
export class BulkArray extends Portable {
  static readonly typeId: string = 'BulkArray';

  private constructor(
    /** @internal */
    readonly kind: BulkKind,
    readonly length: number,
    /** @internal Set if it lies in memory. */
    readonly array?: NumberArray,
    private readonly extent?: Extent,
  ) {
    super();
  }

  /** A copy of an array. */
  static of(values: NumberArray): BulkArray {
    return BulkArray.ofBytes(values[Symbol.toStringTag], bytesOf(values));
  }

  /** @internal */
  static ofBytes(kind: BulkKind, bytes: Uint8Array): BulkArray {
    const spill = Spill.current;
    if (!spill.keeps(bytes.length)) return BulkArray.inFile(kind, bytes.length, spill.append(bytes));
    const array = new KINDS[kind](new SharedArrayBuffer(bytes.length) as never);
    bytesOf(array).set(bytes);
    return new BulkArray(kind, array.length, array);
  }

  /** @internal */
  static inFile(kind: BulkKind, byteLength: number, extent: Extent): BulkArray {
    extent.file.use();
    return new BulkArray(kind, byteLength / KINDS[kind].BYTES_PER_ELEMENT, undefined, extent);
  }

  get byteLength(): number {
    return this.length * KINDS[this.kind].BYTES_PER_ELEMENT;
  }

  /** @internal Whether single entries must wait until the whole has been checked once. */
  get isChecked(): boolean {
    return this.extent?.checksum !== undefined;
  }

  /** The numbers, which must not be changed. From disk they are read each time, into `space` if that is given. */
  read(space?: ArrayBuffer): NumberArray {
    if (this.array) return this.array;
    const { file, position, checksum } = this.extent as Extent;
    const array = new KINDS[this.kind](space ?? new ArrayBuffer(this.byteLength), 0, this.length);
    file.read(bytesOf(array), position);
    if (checksum !== undefined && crc32(bytesOf(array)) !== checksum) throw file.damaged();
    return array;
  }

  /** @internal One entry from disk. */
  entry(index: number): number {
    const { file, position } = this.extent as Extent;
    const [array, bytes] = SINGLES[this.kind];
    file.read(bytes, position + index * bytes.length);
    return array[0];
  }
}

export const BULK_TYPES = [BulkArray, DiskFile];

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}
