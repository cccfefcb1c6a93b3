// The library makes a string of every cell and several objects of every row, which takes longer than all the rest of
// reading. So the messages that carry rows are taken off the connection here, and it gets only the others.
// That is no public part of the library, which is why package.json pins its version.
import type { Duplex } from 'node:stream';
import { viewOf } from 'sluice-pm/experimental';

/** Hears a row: a count of cells in 16 bits, and then each as its length in 32 bits, or -1 for NULL, and its bytes. */
export type RowListener = (bytes: Buffer, view: DataView, start: number) => void;

const DATA_ROW = 'D'.charCodeAt(0);
/** A byte for a message's kind, and four for its length, which counts those four too. */
const HEAD = 5;

/** Must be called between two queries. What `onRow` throws ends the connection, and so fails the query. */
export function divertRows(stream: Duplex, onRow: RowListener): void {
  const listeners = stream.listeners('data');
  let [pieces, size, needed]: [Buffer[], number, number] = [[], 0, HEAD];
  const take = (bytes: Buffer): void => {
    const view = viewOf(bytes);
    let at = 0;
    for (; ; at += needed) {
      needed = at + HEAD > bytes.length ? HEAD : 1 + Math.max(HEAD - 1, view.getUint32(at + 1));
      if (at + needed > bytes.length) break;
      if (bytes[at] === DATA_ROW) onRow(bytes, view, at + HEAD);
      else for (const listener of listeners) listener(bytes.subarray(at, at + needed));
    }
    [pieces, size] = [[bytes.subarray(at)], bytes.length - at];
  };
  stream.removeAllListeners('data').on('data', (piece: Buffer) => {
    pieces.push(piece);
    size += piece.length;
    try {
      if (size >= needed && !stream.destroyed) take(Buffer.concat(pieces));
    } catch (error) {
      stream.destroy(error as Error);
    }
  });
}
