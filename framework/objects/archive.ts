// The file that holds a cache entry or a workspace. docs/formats.md describes it.
import { InputError } from '../../sdk/plugin/errors.js';
import { decode, type Encoded, type TypeSource } from './codec.js';
import { Digests, sha256, sha256Of } from './digest.js';
import { fromTagged } from './tagged-json.js';

export type ArchiveKind = 'workspace' | 'cache';

const VERSION = 1;
const HASH_LENGTH = 64;

/** The pieces of a file that holds some data, with every object in it once. */
export function toArchive(kind: ArchiveKind, data: unknown): (string | Uint8Array)[] {
  const pieces: (string | Uint8Array)[] = [`sluice ${kind} ${VERSION}\n`];
  const written = new Set<string>();
  new Digests(({ hash, line, blobs }) => {
    if (written.has(hash)) return;
    written.add(hash);
    pieces.push(`${hash} ${line}\n`);
    for (const blob of blobs) pieces.push(blob);
  }).ofData(data);
  return [...pieces, sha256Of(pieces)];
}

export async function fromArchive<T>(kind: ArchiveKind, file: string, bytes: Buffer, source: TypeSource): Promise<T> {
  const objects = new Map<string, object>();
  const end = bytes.length - HASH_LENGTH;
  let at = checkArchive(kind, file, bytes);
  for (;;) {
    const hash = bytes.toString('latin1', at, at + HASH_LENGTH);
    const frame = readFrame(bytes, at + HASH_LENGTH, (name) => objects.get(name) as object);
    at = frame.end;
    if (at >= end) return frame.data as T;
    objects.set(hash, decode(await source.type(frame.type), frame));
  }
}

/** Reads a frame's line and its arrays, and tells where they end. */
export function readFrame(bytes: Buffer, start: number, resolve: (hash: string) => object): Encoded & { end: number } {
  let end = bytes.indexOf('\n', start) + 1;
  const { type, version, data, blobs }: Encoded & { blobs: number[] } = JSON.parse(bytes.toString('utf8', start, end));
  const arrays = blobs.map((length) => {
    end += length;
    return bytes.subarray(end - length, end);
  });
  return { type, version, data: fromTagged(data, arrays, resolve), end };
}

/** Gives the place of the first frame. */
function checkArchive(kind: ArchiveKind, file: string, bytes: Buffer): number {
  const [head, found, version] = /^sluice (\w+) (\d+)\n/.exec(bytes.toString('latin1', 0, 40)) ?? [];
  if (!head || found !== kind) throw new InputError({ file }, `this is not a Sluice ${kind}.`, 'Check the name.');
  if (Number(version) > VERSION) {
    throw new InputError({ file }, `a later release of Sluice saved this ${kind}.`, 'Upgrade Sluice to open it.');
  }
  const end = Math.max(0, bytes.length - HASH_LENGTH);
  if (sha256(bytes.subarray(0, end)) !== bytes.toString('latin1', end)) {
    throw new InputError({ file }, 'it is damaged or cut short: its checksum is wrong.', 'Use another copy.');
  }
  return head.length;
}
