import type { Redis } from 'ioredis';
import { BulkArray } from '../../../sdk/plugin/bulk/bulk-array.js';
import { SluiceError } from '../../../sdk/plugin/errors.js';
import { decode, type Encoded, type TypeSource } from '../../objects/codec.js';
import { Digests, type Frame, sha256 } from '../../objects/digest.js';
import { type BlobSource, blobBytes, fromTagged } from '../../objects/tagged-json.js';
import { EXPIRY_SECONDS, KEYS, type Parcel } from './protocol.js';

/** Just under the longest value that Redis takes. */
const MAX_FRAME_BYTES = 500 << 20;
const BATCH = 64;

/** A frame has expired, or was damaged and has been removed. */
export class MissingFrame extends Error {}

/** Passes objects through Redis, each under the hash of its content, so that each travels once. */
export class Parcels {
  private readonly digests = new Digests();
  /** The objects that this process still holds, which need not be fetched. */
  private readonly held = new Map<string, WeakRef<object>>();
  private readonly forget = new FinalizationRegistry<string>(
    (hash) => this.held.get(hash)?.deref() ?? this.held.delete(hash),
  );
  private sending: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly redis: Redis,
    private readonly source: TypeSource,
  ) {}

  /** Stores the frames that Redis lacks, and renews the others. One at a time, so that two calls share an upload. */
  send(data: unknown): Promise<Parcel> {
    const sent = this.sending.then(() => this.upload(data));
    this.sending = sent.catch(() => {});
    return sent;
  }

  /** The parcel that `send` would give. */
  label(data: unknown): Parcel {
    const { objects, root } = this.digests.contents(data);
    return [...objects.keys(), root.hash];
  }

  async receive<T>(parcel: Parcel): Promise<T> {
    const objects = new Map(parcel.map((hash) => [hash, this.held.get(hash)?.deref()]));
    const wanted = parcel.filter((hash) => !objects.get(hash));
    let data: unknown;
    for (let start = 0; start < wanted.length; start += BATCH) {
      const hashes = wanted.slice(start, start + BATCH);
      for (const [index, bytes] of (await this.redis.mgetBuffer(hashes.map(KEYS.object))).entries()) {
        const hash = hashes[index];
        const lineEnd = bytes?.indexOf('\n') ?? 0;
        if (!bytes || sha256(bytes.subarray(0, lineEnd), bytes.subarray(lineEnd + 1)) !== hash) {
          await this.redis.del(KEYS.object(hash));
          throw new MissingFrame();
        }
        const frame = readFrame(bytes, lineEnd, objects);
        data = frame.type ? decode(await this.source.type(frame.type), frame) : frame.data;
        if (frame.type) objects.set(hash, this.hold(hash, data as object));
      }
    }
    return data as T;
  }

  private async upload(data: unknown): Promise<Parcel> {
    const { objects, root } = this.digests.contents(data);
    const hashes = [...objects.keys(), root.hash];
    const present = await Promise.all(hashes.map((hash) => this.redis.expire(KEYS.object(hash), EXPIRY_SECONDS)));
    for (const [hash, object] of objects) this.hold(hash, object);
    const missing = hashes.filter((_, index) => !present[index]);
    for (let start = 0; start < missing.length; start += BATCH) {
      const frames = missing
        .slice(start, start + BATCH)
        .map((hash) => (hash === root.hash ? root : this.digests.frameOf(objects.get(hash) as object)));
      await Promise.all(frames.map((frame) => this.store(frame)));
    }
    return hashes;
  }

  private async store({ hash, line, blobs }: Frame): Promise<void> {
    if (blobs.reduce((size, { byteLength }) => size + byteLength, line.length) > MAX_FRAME_BYTES) {
      throw new SluiceError('A part of an object is larger than 500 MB, the limit of the queue. Run without --queue.');
    }
    const bytes = Buffer.concat([Buffer.from(`${line}\n`), ...blobs.map(blobBytes)]);
    await this.redis.set(KEYS.object(hash), bytes, 'EX', EXPIRY_SECONDS);
  }

  private hold(hash: string, object: object): object {
    if (!this.held.get(hash)?.deref()) {
      this.held.set(hash, new WeakRef(object));
      this.forget.register(object, hash);
    }
    return object;
  }
}

/** A frame is a line of JSON, and then the bytes of its arrays. */
function readFrame(frame: Buffer, lineEnd: number, objects: ReadonlyMap<unknown, object | undefined>): Encoded {
  const { type, version, data, blobs }: Encoded & { blobs: number[] } = JSON.parse(frame.toString('utf8', 0, lineEnd));
  let end = lineEnd + 1;
  const arrays = blobs.map((length) => {
    end += length;
    return frame.subarray(end - length, end);
  });
  const source: BlobSource = {
    bytes: (index) => arrays[index],
    bulk: (kind, index) => BulkArray.ofBytes(kind, arrays[index]),
  };
  return { type, version, data: fromTagged(data, source, (hash) => objects.get(hash) as object) };
}
