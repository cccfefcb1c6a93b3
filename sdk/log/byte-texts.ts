import { isAscii } from 'node:buffer';

/** @internal A list of texts as UTF-8, end to end. Readers hand cells over as bytes, which spares making a string of each. */
export class ByteTexts {
  size = 0;
  // Both start small, because a table may have thousands of columns.
  bytes: Buffer = Buffer.alloc(64);
  /** Text `n` lies from `starts[n]` up to `starts[n + 1]`. */
  starts = new Int32Array(16);
  view = viewOf(this.bytes);

  get byteLength(): number {
    return this.starts[this.size];
  }

  push(source: DataView, start: number, end: number): void {
    let to = this.starts[this.size];
    if (to + end - start > this.bytes.length || this.size + 2 > this.starts.length) this.grow(to + end - start);
    const { view } = this;
    let at = start;
    for (; at + 4 <= end; at += 4, to += 4) view.setInt32(to, source.getInt32(at, true), true);
    for (; at < end; at++, to++) view.setUint8(to, source.getUint8(at));
    this.starts[++this.size] = to;
  }

  equals(number: number, source: DataView, start: number, end: number): boolean {
    const { view } = this;
    let own = this.starts[number + 1];
    if (own - this.starts[number] !== end - start) return false;
    // Ids and times differ sooner from behind.
    let at = end;
    for (; at - 4 >= start; at -= 4, own -= 4)
      if (view.getInt32(own - 4, true) !== source.getInt32(at - 4, true)) return false;
    for (; at > start; at--, own--) if (view.getUint8(own - 1) !== source.getUint8(at - 1)) return false;
    return true;
  }

  private grow(byteLength: number): void {
    if (byteLength > this.bytes.length) {
      this.bytes = Buffer.concat([this.bytes], 2 * byteLength);
      this.view = viewOf(this.bytes);
    }
    if (this.size + 2 <= this.starts.length) return;
    const starts = new Int32Array(2 * this.starts.length);
    starts.set(this.starts);
    this.starts = starts;
  }
}

/** @internal What is needed to read such a list. */
export type StoredTexts = Readonly<Pick<ByteTexts, 'size' | 'bytes' | 'starts'>>;

/** @internal */
export function textAt({ bytes, starts }: StoredTexts, number: number): string {
  return bytes.toString('utf8', starts[number], starts[number + 1]);
}

/** @internal */
export function allTexts(list: StoredTexts): string[] {
  const { size, bytes, starts } = list;
  const texts = new Array<string>(size);
  // In ASCII a byte is a character, so all can be decoded at once.
  const whole = isAscii(bytes.subarray(0, starts[size])) ? bytes.toString('latin1', 0, starts[size]) : undefined;
  for (let at = 0; at < size; at++) texts[at] = whole?.slice(starts[at], starts[at + 1]) ?? textAt(list, at);
  return texts;
}

/** @internal */
export function viewOf({ buffer, byteOffset, byteLength }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, byteLength);
}

/** @internal Room for one text as UTF-8, and for reading a word at its last byte. */
export class Utf8Encoder {
  bytes: Buffer = Buffer.alloc(256);
  view = viewOf(this.bytes);

  /** Gives the number of bytes. They stay until the next call. */
  encode(text: string): number {
    const { length } = text;
    if (length * 3 + 4 > this.bytes.length) {
      this.bytes = Buffer.alloc(length * 3 + 4);
      this.view = viewOf(this.bytes);
    }
    const { bytes } = this;
    // For a short text, a call into Node costs more than a loop.
    if (length > 64) return bytes.write(text);
    for (let at = 0; at < length; at++) {
      const code = text.charCodeAt(at);
      if (code > 0x7f) return bytes.write(text);
      bytes[at] = code;
    }
    return length;
  }
}
