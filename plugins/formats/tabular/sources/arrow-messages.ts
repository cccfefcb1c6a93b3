// Cuts an Arrow file or stream into its messages, so that the library, which reads only what is in memory, can be given
// a few at a time. A file is a stream between a mark and a footer.
import type { InputFile } from 'sluice-pm/sdk';
import { type ArrowHead, readHead } from './arrow-head.js';

type Content = Awaited<ReturnType<InputFile['seekable']>>;

export interface ArrowMessage extends ArrowHead {
  readonly bytes: Uint8Array;
  /** Where in the file it ends. */
  readonly end: number;
}

const FILE_MARK = 'ARROW1';
const CONTINUATION = -1;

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
  let at = isFile ? 8 : 0;
  // Some writers pad the mark to 64 bytes.
  while (isFile && at < 64 && read(at, 4).readInt32LE() === 0) at += 8;
  while (at < content.size - footerSize) {
    const prefix = read(at, 4).readInt32LE() === CONTINUATION ? 8 : 4;
    const headSize = read(at + prefix - 4, 4).readInt32LE();
    if (headSize === 0) return;
    const head = readHead(read(at + prefix, headSize));
    const bytes = read(at, prefix + headSize + head.bodySize);
    at += bytes.length;
    yield { ...head, bytes, end: at };
  }
  if (!isFile) onUnended();
}
