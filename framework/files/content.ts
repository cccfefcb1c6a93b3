import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError } from '../../sdk/plugin/errors.js';
import { explainFileError, type FileRef } from './file-errors.js';

const CHUNK_BYTES = 1 << 18;
/** Real logs pack 20 to 100 times; deflate's ceiling is about 1,000. */
const MAX_EXPANSION = 500;
const ALWAYS_ALLOWED_BYTES = 64 << 20;

/** A file's content, taken out of its zip and its gzip. `report` is told the share that has been read. */
export async function* contentOf(file: FileRef, report: (share: number) => void = () => {}): AsyncGenerator<Buffer> {
  try {
    const size = await sizeOf(file);
    const stored = file.entry ? (await import('./zip.js')).zipContent(file, report) : rawContent(file, size, report);
    const limit = Math.max(ALWAYS_ALLOWED_BYTES, size * MAX_EXPANSION);
    let total = 0;
    for await (const chunk of gunzipped(stored, 2)) {
      total += chunk.length;
      if (total > limit) {
        const problem = `it unpacks to more than ${MAX_EXPANSION} times its size, which is the limit.`;
        throw new InputError({ file: file.name }, problem, 'If you trust it, unpack it first.');
      }
      yield chunk;
    }
  } catch (error) {
    throw explainFileError(file, error);
  }
}

async function sizeOf({ name, path }: FileRef): Promise<number> {
  const stats = await stat(path);
  if (stats.isDirectory()) throw new InputError({ file: name }, 'this is a folder.', 'Name a file in it.');
  if (!stats.isFile()) throw new InputError({ file: name }, 'this is a pipe or a device.', 'Save it as a file first.');
  return stats.size;
}

async function* rawContent(file: FileRef, size: number, report: (share: number) => void): AsyncGenerator<Buffer> {
  let done = 0;
  // A packed chunk grows some twenty times, so small ones keep progress even.
  const highWaterMark = /\.gz$/i.test(file.path) ? CHUNK_BYTES >> 2 : CHUNK_BYTES;
  for await (const chunk of createReadStream(file.path, { highWaterMark })) {
    done += chunk.length;
    report(done / size);
    yield chunk;
  }
}

/** Goes by content, since browsers unpack a download without renaming it, and servers pack it twice. */
async function* gunzipped(source: AsyncGenerator<Buffer>, layers: number): AsyncGenerator<Buffer> {
  try {
    const first = await source.next();
    if (first.done) return;
    const whole = prepend(first.value, source);
    if (layers === 0 || first.value[0] !== 0x1f || first.value[1] !== 0x8b) yield* whole;
    else yield* gunzipped(inflate(whole), layers - 1);
  } finally {
    await source.return(undefined);
  }
}

async function* inflate(packed: AsyncGenerator<Buffer>): AsyncGenerator<Buffer> {
  // zlib works on a thread of its own; room to run ahead lets it unpack while the importer parses.
  const options = { chunkSize: CHUNK_BYTES * 4, readableHighWaterMark: CHUNK_BYTES * 8 };
  // The failure of any stage surfaces in the iteration.
  yield* pipeline(Readable.from(packed, { highWaterMark: 1 }), createGunzip(options), () => {});
}

async function* prepend(first: Buffer, rest: AsyncGenerator<Buffer>): AsyncGenerator<Buffer> {
  yield first;
  yield* rest;
}

/** The first `bytes` of the content, or all of it. */
export async function headOf(file: FileRef, bytes: number): Promise<Buffer> {
  let head = Buffer.alloc(0);
  for await (const chunk of contentOf(file)) {
    head = Buffer.concat([head, chunk.subarray(0, bytes - head.length)]);
    if (head.length >= bytes) break;
  }
  return head;
}

/** The encoding that a byte-order mark, or the zero bytes of UTF-16, give away. */
export function evidentEncoding([a, b, c, d]: Uint8Array): string | undefined {
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8';
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return 'utf-16be';
  return undefined;
}
