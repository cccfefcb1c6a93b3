import { BulkArray, bytesOf, type NumberArray } from '../plugin/bulk/bulk-array.js';

/** Room for a page as 32-bit integers, in a narrower kind, and converted back. */
let rooms = [0, 0, 0].map(() => new ArrayBuffer(0));

/**
 * Some numbers in the narrowest array that holds them, or as one integer if all equal it. A kind holds them if
 * converting there and back gives the same bytes, which Node finds out several times as fast as a loop would.
 */
export function narrow(values: Float64Array): number | BulkArray {
  const { length, byteLength } = values;
  if (rooms[0].byteLength < byteLength) rooms = rooms.map(() => new ArrayBuffer(byteLength));
  const wholes = new Int32Array(rooms[0], 0, length);
  if (!holds(wholes, values, new Float64Array(rooms[2], 0, length))) return BulkArray.of(values);
  if (isSame(wholes.subarray(1), wholes.subarray(0, -1))) return wholes[0];
  const back = new Int32Array(rooms[2], 0, length);
  const narrower = [new Uint8Array(rooms[1], 0, length), new Int16Array(rooms[1], 0, length)];
  return BulkArray.of(narrower.find((kind) => holds(kind, wholes, back)) ?? wholes);
}

/** Leaves the values in `narrower`. `back` is of their own kind. */
function holds(narrower: NumberArray, values: NumberArray, back: NumberArray): boolean {
  narrower.set(values);
  back.set(narrower);
  return isSame(back, values);
}

function isSame(a: NumberArray, b: NumberArray): boolean {
  return Buffer.compare(bytesOf(a), bytesOf(b)) === 0;
}
