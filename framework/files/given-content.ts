// What a program can give as `file`, beside a name.
import { basename } from 'node:path';
import { Writable } from 'node:stream';
import { toJson } from './json.js';
import { type Content, Streams, sinkOf } from './streams.js';

type Rows = Iterable<object> | AsyncIterable<object>;
type Given = Content | Rows | NodeJS.WritableStream | WritableStream;

const ROWS_AT_ONCE = 1000;

/** Whether it is something other than a name, or a list of names. */
export function isContent(file: unknown): file is Given {
  return typeof file === 'object' && file !== null && !(Array.isArray(file) && typeof file[0] === 'string');
}

/** Without `given`, these are the process's standard input and output. */
export function streamsFor(given?: Given): Streams {
  if (!given) return new Streams(() => process.stdin, sinkOf(process.stdout.write.bind(process.stdout)));
  const { name, path } = given as { name?: unknown; path?: unknown };
  const called = [name, path].find((each) => typeof each === 'string');
  let target: NodeJS.WritableStream | undefined;
  const sink = sinkOf((piece, done) => {
    target ??= 'getWriter' in given ? Writable.fromWeb(given as never) : (given as NodeJS.WritableStream);
    target.write(piece, done);
  });
  const isWhole = 'byteLength' in given || 'stream' in given;
  return new Streams(
    () => (isWhole ? (given as Content) : piecesOf(given as Rows)),
    sink,
    called ? basename(called) : 'the given data',
  );
}

/** Bytes and text pass as they are, and rows become JSON Lines. */
async function* piecesOf(items: Rows): AsyncGenerator<Uint8Array | string> {
  const lines: string[] = [];
  for await (const item of items) {
    if (typeof item === 'string' || ArrayBuffer.isView(item)) yield item as Uint8Array | string;
    else if (lines.push(`${toJson(item)}\n`) === ROWS_AT_ONCE) yield lines.splice(0).join('');
  }
  yield lines.join('');
}
