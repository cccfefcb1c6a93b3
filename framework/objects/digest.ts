import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { type ObjectType, typeOf } from '../../sdk/plugin/object-type.js';
import { type Encoded, encode } from './codec.js';
import { type Blob, blobBytes, toTagged } from './tagged-json.js';

export function sha256(...pieces: readonly (string | Uint8Array)[]): string {
  return sha256Of(pieces);
}

export function sha256Of(pieces: Iterable<string | Uint8Array>): string {
  const hash = createHash('sha256');
  for (const piece of pieces) hash.update(piece);
  return hash.digest('hex');
}

/** The hash of a file's bytes, or `null` if it cannot be read. */
export async function hashFile(path: string): Promise<string | null> {
  const hash = createHash('sha256');
  try {
    for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 })) hash.update(chunk);
    return hash.digest('hex');
  } catch {
    return null;
  }
}

/** One object as a line of JSON and the bytes of its typed arrays. It names its parts by their hashes. */
export interface Frame {
  readonly hash: string;
  readonly line: string;
  readonly blobs: readonly Blob[];
  readonly parts: readonly object[];
}

/** Hashes objects by content, so that equal objects have one hash however they were made. */
export class Digests {
  private readonly known = new WeakMap<object, Pick<Frame, 'hash' | 'parts'>>();

  of(object: object): string {
    return (this.known.get(object) ?? this.frameOf(object)).hash;
  }

  frameOf(object: object): Frame {
    const frame = this.frame(encode(typeOf(object) as ObjectType, object));
    this.known.set(object, { hash: frame.hash, parts: frame.parts });
    return frame;
  }

  /** The frame of plain data, and every object in it by its hash, each after its parts. */
  contents(data: unknown): { root: Frame; objects: Map<string, object> } {
    const root = this.frame({ type: '', version: 0, data });
    const objects = new Map<string, object>();
    const add = (object: object): void => {
      const { hash, parts } = this.known.get(object) as Frame;
      if (objects.has(hash)) return;
      for (const part of parts) add(part);
      objects.set(hash, object);
    };
    for (const part of root.parts) add(part);
    return { root, objects };
  }

  /** The hash of plain data, which may hold objects. */
  ofData(data: unknown): string {
    return this.frame({ type: '', version: 0, data }).hash;
  }

  private frame({ type, version, data }: Encoded): Frame {
    const parts: object[] = [];
    const blobs: Blob[] = [];
    const tagged = toTagged(data, blobs, (part) => this.of(parts[parts.push(part) - 1]));
    const line = JSON.stringify({ type, version, blobs: blobs.map(({ byteLength }) => byteLength), data: tagged });
    const hash = createHash('sha256').update(line);
    for (const blob of blobs) hash.update(blobBytes(blob));
    return { hash: hash.digest('hex'), line, blobs, parts };
  }
}
