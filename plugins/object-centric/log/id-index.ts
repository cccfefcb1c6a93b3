/** Numbers ids in order of first appearance. A `Map` would take four times the memory, and holds 16 million at most. */
export class IdIndex {
  size = 0;
  private characters = new Uint16Array(1024);
  /** Id `n` has the characters from `starts[n]` up to `starts[n + 1]`. */
  private starts = new Int32Array(256);
  private hashes = new Int32Array(256);
  /** A hash table of 1 + an id's number, at most half full. */
  private slots = new Int32Array(512);

  /** The id's number, or -1. */
  find(id: string): number {
    return this.slots[this.slotOf(id, hashOf(id))] - 1;
  }

  /** The id's number; a new id gets the next. */
  add(id: string): number {
    const hash = hashOf(id);
    const slot = this.slotOf(id, hash);
    if (this.slots[slot] > 0) return this.slots[slot] - 1;
    const start = this.starts[this.size];
    this.characters = withRoom(this.characters, start + id.length);
    for (let at = 0; at < id.length; at++) this.characters[start + at] = id.charCodeAt(at);
    this.starts = withRoom(this.starts, this.size + 2);
    this.hashes = withRoom(this.hashes, this.size + 1);
    this.hashes[this.size++] = hash;
    this.starts[this.size] = start + id.length;
    this.slots[slot] = this.size;
    if (2 * this.size > this.slots.length) this.rehash();
    return this.size - 1;
  }

  idAt(number: number): string {
    const [start, end] = [this.starts[number], this.starts[number + 1]];
    return Buffer.from(this.characters.buffer, 2 * start, 2 * (end - start)).toString('utf16le');
  }

  private slotOf(id: string, hash: number): number {
    const { slots, starts, characters } = this;
    for (let slot = hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      const number = slots[slot] - 1;
      if (number < 0) return slot;
      if (this.hashes[number] !== hash || starts[number + 1] - starts[number] !== id.length) continue;
      let at = 0;
      while (at < id.length && characters[starts[number] + at] === id.charCodeAt(at)) at++;
      if (at === id.length) return slot;
    }
  }

  private rehash(): void {
    const slots = new Int32Array(2 * this.slots.length);
    for (let number = 0; number < this.size; number++) {
      let slot = this.hashes[number] & (slots.length - 1);
      while (slots[slot] > 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = number + 1;
    }
    this.slots = slots;
  }
}

/** The array itself if it has `length` entries, or else a longer copy. */
export function withRoom<T extends Int32Array | Uint16Array>(array: T, length: number): T {
  if (length <= array.length) return array;
  const longer = new (array.constructor as new (length: number) => T)(Math.ceil(1.5 * length));
  longer.set(array);
  return longer;
}

/** FNV-1a, with the high bits folded into the low ones that pick a slot. */
function hashOf(id: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = 0; at < id.length; at++) hash = Math.imul(hash ^ id.charCodeAt(at), 0x01000193);
  return hash ^ (hash >>> 15);
}
