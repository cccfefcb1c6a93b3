// The messages between the host and Python. docs/formats.md describes the protocol.
import type { Readable } from 'node:stream';

export const PROTOCOL_VERSION = 1;
export const GREETING = `sluice protocol ${PROTOCOL_VERSION}\n`;

export interface Frame {
  readonly head: { readonly kind: string; readonly [field: string]: unknown };
  readonly blobs: readonly Uint8Array[];
}

/** The length of the JSON, the JSON with the lengths of the blobs, and the blobs. */
export function piecesOf({ head, blobs }: Frame): Uint8Array[] {
  const json = Buffer.from(JSON.stringify({ ...head, blobs: blobs.map(({ length }) => length) }));
  const size = Buffer.alloc(4);
  size.writeUInt32LE(json.length);
  return [Buffer.concat([size, json]), ...blobs];
}

/** The frames after the greeting, until the stream ends. What an interpreter prints as it starts comes before that. */
export async function* framesIn(stream: Readable): AsyncGenerator<Frame> {
  const chunks = stream[Symbol.asyncIterator]();
  let rest: Buffer = Buffer.alloc(0);
  async function take(size: number): Promise<Buffer | undefined> {
    const bytes = Buffer.allocUnsafeSlow(size);
    for (let filled = 0; filled < size; ) {
      if (rest.length === 0) rest = (await chunks.next().catch(() => undefined))?.value;
      if (!rest) return undefined;
      const copied = rest.copy(bytes, filled);
      [filled, rest] = [filled + copied, rest.subarray(copied)];
    }
    return bytes;
  }
  for (let seen = ''; !seen.endsWith(GREETING); ) {
    const byte = await take(1);
    if (!byte) return;
    seen = seen.slice(-GREETING.length) + byte.toString('latin1');
  }
  for (;;) {
    const size = await take(4);
    const json = size && (await take(size.readUInt32LE()));
    if (!json) return;
    const [head, blobs] = [JSON.parse(json.toString()), [] as Uint8Array[]];
    for (const length of head.blobs) {
      const blob = await take(length);
      if (!blob) return;
      blobs.push(blob);
    }
    yield { head, blobs };
  }
}
