// Cuts an Arrow file or stream into its messages, so that the library, which reads only what is in memory, can be given
// a few at a time. A file is a stream between a mark and a footer.
import type { InputFile } from 'sluice-pm/sdk';
import { type ArrowHead, messageStarts, readHead } from './arrow-head.js';

type Content = Awaited<ReturnType<InputFile['seekable']>>;

export interface ArrowMessage extends ArrowHead {
  readonly bytes: Uint8Array;
  /** Where in the file it ends. */
  readonly end: number;
}

const FILE_MARK = 'ARROW1';
const CONTINUATION = -1;
/** How the head of a message begins. No head is so short that this could be its length. */
const BARE_HEAD = 4;

/** `onUnended` is called if a stream stops between two messages, without its mark for the end. */
export function* arrowMessages(content: Content, onUnended: () => void): Generator<ArrowMessage> {
  const read = (position: number, length: number): Buffer => {
    if (position < 0 || length < 0 || position + length > content.size) throw new Error('it ends inside a message');
    const bytes = content.read(position, length);
    return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  };
  const isMarked = (position: number) => read(position, FILE_MARK.length).toString('latin1') === FILE_MARK;
  const isFile = isMarked(0);
  if (isFile && !isMarked(content.size - FILE_MARK.length)) throw new Error('its footer is missing');
  const footerSize = isFile ? read(content.size - 10, 4).readInt32LE() + 10 : 0;
  /** Nothing for the mark of the end. */
  const messageAt = (at: number): ArrowMessage | undefined => {
    const prefix = read(at, 4).readInt32LE() === CONTINUATION ? 8 : 4;
    const headSize = read(at + prefix - 4, 4).readInt32LE();
    if (headSize === 0) return undefined;
    const head = readHead(read(at + prefix, headSize));
    const bytes = read(at, prefix + headSize + head.bodySize);
    return { ...head, bytes, end: at + bytes.length };
  };
  let at = isFile ? 8 : 0;
  // Some writers pad the mark to 64 bytes.
  while (isFile && at < 64 && read(at, 4).readInt32LE() === 0) at += 8;
  const footerAt = content.size - footerSize;
  // Polars leaves out the length before the schema, and puts its dictionaries last. Only the footer finds its messages.
  if (isFile && read(at, 4).readInt32LE() === BARE_HEAD) {
    const starts = messageStarts(read(footerAt, footerSize));
    yield withLength(read(at, starts.reduce((first, start) => Math.min(first, start), footerAt) - at));
    for (const start of starts) {
      const message = messageAt(start);
      if (!message) throw new Error('its footer lists a message that it lacks');
      yield message;
    }
    return;
  }
  while (at < footerAt) {
    const message = messageAt(at);
    if (!message) return;
    at = message.end;
    yield message;
  }
  if (!isFile) onUnended();
}

function withLength(head: Buffer): ArrowMessage {
  const prefix = Buffer.alloc(8);
  prefix.writeInt32LE(CONTINUATION, 0);
  prefix.writeInt32LE(head.length, 4);
  return { ...readHead(head), bytes: Buffer.concat([prefix, head]), end: 0 };
}
