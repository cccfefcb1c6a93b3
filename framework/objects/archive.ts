// The file that holds a binary log, a workspace or a cache entry. docs/formats.md describes it.
import { crc32 } from 'node:zlib';
import { BULK_TYPES, BulkArray } from '../../sdk/plugin/bulk/bulk-array.js';
import { DiskFile } from '../../sdk/plugin/bulk/disk-file.js';
import { InputError } from '../../sdk/plugin/errors.js';
import { type ObjectType, typeOf } from '../../sdk/plugin/object-type.js';
import type { FileRef } from '../files/file-errors.js';
import { decode, type Encoded, encode, type TypeSource } from './codec.js';
import { sha256, sha256Of } from './digest.js';
import { type Blob, type BlobSource, blobBytes, fromTagged, toTagged } from './tagged-json.js';

export type ArchiveKind = 'object' | 'workspace' | 'cache';

/** The bytes of an archive. With `file`, they are that file's, from its start. */
export interface ArchiveSource {
  readonly name: string;
  readonly size: number;
  readonly file?: DiskFile;
  read(position: number, length: number): Buffer;
}

type Place = readonly [position: number, length: number, checksum: number];
type IndexLine = Encoded & { readonly blobs: readonly Place[] };

const VERSIONS = { object: 1, workspace: 2, cache: 1 };
const [POSITION_LENGTH, HASH_LENGTH] = [16, 64];
/** The arrays of a larger binary log stay in its file, and are checked when they are first used. */
const MAX_READ_AT_ONCE = 16 << 20;

/** The pieces of a file that holds some data, with every object in it once. Arrays on disk are read one at a time. */
export function* toArchive(kind: ArchiveKind, data: unknown): Generator<string | Uint8Array> {
  const frames: (Encoded & { blobs: Blob[] })[] = [];
  const numbers = new Map<object, number>();
  const add = (encoded: Encoded): number => {
    const blobs: Blob[] = [];
    return frames.push({ ...encoded, data: toTagged(encoded.data, blobs, refer), blobs }) - 1;
  };
  const refer = (object: object): number => {
    if (!numbers.has(object)) numbers.set(object, add(encode(typeOf(object) as ObjectType, object)));
    return numbers.get(object) as number;
  };
  add({ type: '', version: 0, data });

  const head = `sluice ${kind} ${VERSIONS[kind]}\n`;
  yield head;
  let position = head.length;
  const index: string[] = [];
  for (const frame of frames) {
    const places: Place[] = [];
    for (const blob of frame.blobs) {
      const bytes = blobBytes(blob);
      yield bytes;
      places.push([position, bytes.length, crc32(bytes)]);
      position += bytes.length;
    }
    index.push(`${JSON.stringify({ ...frame, blobs: places } satisfies IndexLine)}\n`);
  }
  const tail = [...index, position.toString(16).padStart(POSITION_LENGTH, '0')];
  yield* tail;
  yield sha256Of([head, ...tail]);
}

export async function fromArchive<T>(kind: ArchiveKind, source: ArchiveSource, types: TypeSource): Promise<T> {
  const index = readIndex(kind, source);
  const staysInFile = kind === 'object' && source.size > MAX_READ_AT_ONCE ? source.file : undefined;
  const objects: object[] = [];
  for (let start = 0; ; ) {
    const end = index.indexOf('\n', start) + 1;
    const line: IndexLine = JSON.parse(index.toString('utf8', start, end));
    const bytes = (blob: number): Uint8Array => {
      const [position, length, checksum] = line.blobs[blob];
      const read = source.read(position, length);
      if (crc32(read) !== checksum) throw damaged(source);
      return read;
    };
    const bulk: BlobSource['bulk'] = (arrayKind, blob) => {
      const [position, length, checksum] = line.blobs[blob];
      if (!staysInFile) return BulkArray.ofBytes(arrayKind, bytes(blob));
      return BulkArray.inFile(arrayKind, length, { file: staysInFile, position, checksum });
    };
    const data = fromTagged(line.data, { bytes, bulk }, (number) => objects[number as number]);
    if (end === index.length) return data as T;
    // These stand for open files of a running process, and are never stored.
    if (BULK_TYPES.some(({ typeId }) => typeId === line.type)) throw damaged(source);
    objects.push(decode(await types.type(line.type), { ...line, data }));
    start = end;
  }
}

function readIndex(kind: ArchiveKind, source: ArchiveSource): Buffer {
  const { name: file, size } = source;
  const what = kind === 'object' ? 'binary file' : kind;
  const [head, found, version] =
    /^sluice (\w+) (\d+)\n/.exec(source.read(0, Math.min(size, 40)).toString('latin1')) ?? [];
  if (!head || found !== kind) throw new InputError({ file }, `this is not a Sluice ${what}.`, 'Check the name.');
  if (Number(version) > VERSIONS[kind]) {
    throw new InputError({ file }, `a later release of Sluice saved this ${what}.`, 'Upgrade Sluice to open it.');
  }
  const end = size - POSITION_LENGTH - HASH_LENGTH;
  const tail = end > 0 ? source.read(end, size - end).toString('latin1') : '';
  const start = /^[\da-f]+$/.test(tail) ? Number.parseInt(tail.slice(0, POSITION_LENGTH), 16) : end;
  if (start >= end) throw damaged(source);
  const index = source.read(start, end - start);
  if (sha256(head, index, tail.slice(0, POSITION_LENGTH)) !== tail.slice(POSITION_LENGTH)) throw damaged(source);
  return index;
}

function damaged({ name }: ArchiveSource): InputError {
  return new InputError({ file: name }, 'it is damaged or cut short: a checksum is wrong.', 'Use another copy.');
}

export function sourceInMemory(name: string, pieces: Iterable<string | Uint8Array>): ArchiveSource {
  const bytes = Buffer.concat(Array.from(pieces, (piece) => Buffer.from(piece)));
  return { name, size: bytes.length, read: (position, length) => bytes.subarray(position, position + length) };
}

export function sourceInFile(file: DiskFile): ArchiveSource {
  const read = (position: number, length: number): Buffer => {
    const bytes = Buffer.allocUnsafeSlow(length);
    file.read(bytes, position);
    return bytes;
  };
  return { name: file.name, size: file.size, file, read };
}

/** Reads a workspace or a cache entry whole, and lets go of its file. */
export async function readArchive<T>(kind: ArchiveKind, { name, path }: FileRef, types: TypeSource): Promise<T> {
  const file = DiskFile.open(name, path);
  try {
    return await fromArchive<T>(kind, sourceInFile(file), types);
  } finally {
    file.closeIfUnused();
  }
}
