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
    const lineEnd = bytes.indexOf('\n', at);
    const frame: Encoded & { blobs: number[] } = JSON.parse(bytes.toString('utf8', at + HASH_LENGTH, lineEnd));
    at = lineEnd + 1;
    const blobs = frame.blobs.map((length) => {
      at += length;
      return bytes.subarray(at - length, at);
    });
    const data = fromTagged(frame.data, blobs, (name) => objects.get(name) as object);
    if (at >= end) return data as T;
    objects.set(hash, decode(await source.type(frame.type), { ...frame, data }));
  }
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
