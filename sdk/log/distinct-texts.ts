import { ByteTexts, textAt, Utf8Encoder } from './byte-texts.js';

const encoder = new Utf8Encoder();

/** @experimental Numbers texts in order of first appearance. It takes a fraction of the memory of a Map, and is quicker on bytes. */
export class DistinctTexts {
  readonly texts = new ByteTexts();
  /** A hash table of 1 + a text's number, never more than half full. */
  private slots = new Int32Array(16);

  get size(): number {
    return this.texts.size;
  }

  /** A new text gets the next number. */
  numberOf(text: string): number {
    const length = encoder.encode(text);
    return this.numberOfBytes(encoder.view, 0, length);
  }

  numberOfBytes(source: DataView, start: number, end: number): number {
    const slot = this.slotOf(source, start, end);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;
    const { texts } = this;
    texts.push(source, start, end);
    this.slots[slot] = texts.size;
    if (texts.size * 2 > this.slots.length) this.grow();
    return texts.size - 1;
  }

  has(text: string): boolean {
    const length = encoder.encode(text);
    return this.slots[this.slotOf(encoder.view, 0, length)] !== 0;
  }

  text(number: number): string {
    return textAt(this.texts, number);
  }

  clear(): void {
    this.texts.size = 0;
    this.slots.fill(0);
  }

  /** The slot that holds an equal text, or else the empty one where it belongs. */
  private slotOf(source: DataView, start: number, end: number): number {
    const { slots, texts } = this;
    let hash = 0;
    let at = start;
    for (; at + 4 <= end; at += 4) hash = mixed(hash, source.getInt32(at, true));
    for (; at < end; at++) hash = mixed(hash, source.getUint8(at));
    let slot = mixed(hash, end - start) & (slots.length - 1);
    while (slots[slot] !== 0 && !texts.equals(slots[slot] - 1, source, start, end))
      slot = (slot + 1) & (slots.length - 1);
    return slot;
  }

  private grow(): void {
    const { view, starts, size } = this.texts;
    this.slots = new Int32Array(this.slots.length * 2);
    for (let number = 0; number < size; number++)
      this.slots[this.slotOf(view, starts[number], starts[number + 1])] = number + 1;
  }
}

function mixed(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}
