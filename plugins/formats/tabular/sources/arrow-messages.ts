// Cuts an Arrow file or stream into its messages, so that the library, which reads only what is in memory, can be given
// a few at a time. A file is a stream between a mark and a footer.
import type { InputFile } from 'sluice-pm/sdk';

type Content = Awaited<ReturnType<InputFile['seekable']>>;

export const Kind = { schema: 1, dictionary: 2, records: 3 } as const;

export interface ArrowMessage {
  readonly kind: number;
  readonly bytes: Uint8Array;
  /** Where in the file it ends. */
  readonly end: number;
  /** For a dictionary: which one it is, and whether it adds to the one before or replaces it. */
  readonly dictionary?: { readonly id: number; readonly isDelta: boolean };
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
    const { bodySize, ...head } = headOf(read(at + prefix, headSize));
    const bytes = read(at, prefix + headSize + bodySize);
    at += bytes.length;
    yield { ...head, bytes, end: at };
  }
  if (!isFile) onUnended();
}

/** Reads the few fields that are needed of a message's head, which is a FlatBuffers table. */
function headOf(head: Buffer): Pick<ArrowMessage, 'kind' | 'dictionary'> & { bodySize: number } {
  /** Where a table's field lies, or 0 if it is left out. */
  const placeOf = (table: number, field: number): number => {
    const layout = table - head.readInt32LE(table);
    const entry = 4 + 2 * field;
    const offset = entry < head.readUInt16LE(layout) ? head.readUInt16LE(layout + entry) : 0;
    return offset && table + offset;
  };
  const byteAt = (place: number): number => place && head.readUInt8(place);
  const longAt = (place: number): number => place && Number(head.readBigInt64LE(place));
  const message = head.readInt32LE(0);
  const [kind, bodySize] = [byteAt(placeOf(message, 1)), longAt(placeOf(message, 3))];
  if (bodySize < 0) throw new Error('a message has a negative size');
  if (kind !== Kind.dictionary) return { kind, bodySize };
  const batch = placeOf(message, 2) + head.readInt32LE(placeOf(message, 2));
  return { kind, bodySize, dictionary: { id: longAt(placeOf(batch, 0)), isDelta: byteAt(placeOf(batch, 2)) === 1 } };
}
