// The LZ4 frame format, in which Feather files are packed. The Parquet library knows only lone blocks, and these may
// refer back to earlier ones.
const MAGIC = 0x184d2204;
const [HAS_DICTIONARY, HAS_SIZE, HAS_BLOCK_SUMS] = [1, 8, 16];
const LEAST_MATCH = 4;

export function unpackLz4Frame(packed: Uint8Array, size: number): Uint8Array {
  const view = new DataView(packed.buffer, packed.byteOffset, packed.length);
  const flags = packed[4];
  if (view.getUint32(0, true) !== MAGIC || flags & HAS_DICTIONARY) throw new Error('no LZ4 frame');
  const output = new Uint8Array(size);
  let written = 0;
  for (let at = flags & HAS_SIZE ? 15 : 7; view.getInt32(at, true) !== 0; ) {
    const head = view.getInt32(at, true);
    const block = packed.subarray(at + 4, at + 4 + (head & 0x7fffffff));
    // The highest bit marks a block that is not packed.
    if (head < 0) output.set(block, written);
    written = head < 0 ? written + block.length : unpackBlock(block, output, written);
    at += 4 + block.length + (flags & HAS_BLOCK_SUMS ? 4 : 0);
  }
  if (written !== size) throw new Error('an LZ4 frame has the wrong size');
  return output;
}

/** A block is a series of some bytes as they are, and then some that repeat earlier output. Gives where it ends. */
function unpackBlock(block: Uint8Array, output: Uint8Array, start: number): number {
  let [at, to] = [0, start];
  const lengthFrom = (nibble: number): number => {
    let length = nibble;
    for (let more = nibble === 15 ? 255 : 0; more === 255; length += more) more = block[at++];
    return length;
  };
  while (at < block.length) {
    const token = block[at++];
    const plainEnd = lengthFrom(token >> 4) + at;
    if (!(plainEnd <= block.length)) throw new Error('an LZ4 block is cut short');
    while (at < plainEnd) output[to++] = block[at++];
    if (at === block.length) break;
    const distance = block[at++] | (block[at++] << 8);
    const end = to + lengthFrom(token & 15) + LEAST_MATCH;
    if (distance === 0 || distance > to || !(end <= output.length)) throw new Error('an LZ4 block is damaged');
    for (; to < end; to++) output[to] = output[to - distance];
  }
  return to;
}
