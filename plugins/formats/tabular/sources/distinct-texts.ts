/** Numbers texts in order of first appearance. It takes a third of the memory of a Map, and has no limit of size. */
export class DistinctTexts {
  size = 0;
  /** The texts as UTF-16, end to end. */
  private units = new Uint16Array(1024);
  /** Text `n` lies from `starts[n]` up to `starts[n + 1]`. */
  private starts = new Uint32Array(256);
  /** A hash table of 1 + a text's number, never more than half full. */
  private slots = new Int32Array(512);

  /** A new text gets the next number. */
  numberOf(text: string): number {
    this.reserve(text.length);
    const { units, starts, size } = this;
    for (let at = 0; at < text.length; at++) units[starts[size] + at] = text.charCodeAt(at);
    starts[size + 1] = starts[size] + text.length;
    const slot = this.slotOf(size);
    this.slots[slot] ||= ++this.size;
    return this.slots[slot] - 1;
  }

  has(text: string): boolean {
    const { size } = this;
    if (this.numberOf(text) < size) return true;
    this.slots[this.slotOf(--this.size)] = 0;
    return false;
  }

  text(number: number): string {
    const [start, end] = [this.starts[number], this.starts[number + 1]];
    return Buffer.from(this.units.buffer, start * 2, (end - start) * 2).toString('utf16le');
  }

  /** The slot that holds an equal text, or else the empty one where it belongs. */
  private slotOf(number: number): number {
    const { units, starts, slots } = this;
    let hash = 0;
    for (let at = starts[number]; at < starts[number + 1]; at++) {
      hash = Math.imul(hash ^ units[at], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    let slot = hash & (slots.length - 1);
    while (slots[slot] !== 0 && !this.areEqual(slots[slot] - 1, number)) slot = (slot + 1) & (slots.length - 1);
    return slot;
  }

  private areEqual(a: number, b: number): boolean {
    const { units, starts } = this;
    const length = starts[a + 1] - starts[a];
    if (length !== starts[b + 1] - starts[b]) return false;
    for (let at = length - 1; at >= 0; at--) if (units[starts[a] + at] !== units[starts[b] + at]) return false;
    return true;
  }

  private reserve(length: number): void {
    const { units, starts, size } = this;
    if (starts[size] + length > units.length) {
      this.units = new Uint16Array(2 * (starts[size] + length));
      this.units.set(units);
    }
    if (size + 1 < starts.length) return;
    this.starts = new Uint32Array(starts.length * 2);
    this.starts.set(starts);
    this.slots = new Int32Array(starts.length * 4);
    for (let number = 0; number < size; number++) this.slots[this.slotOf(number)] = number + 1;
  }
}
