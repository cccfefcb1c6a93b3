import { isAscii } from 'node:buffer';

/**
 * @experimental
 * A list of texts as UTF-8, end to end. Readers hand cells over as bytes, which spares making a string of each. Bytes
 * are copied and compared eight at a time, as floats: valid UTF-8 never spells NaN or -0.
 */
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
    const to = this.starts[this.size];
    if (to + end - start > this.bytes.length || this.size + 2 > this.starts.length) this.grow(to + end - start);
    const { view } = this;
    const length = end - start;
    if (length < 8) for (let at = 0; at < length; at++) view.setUint8(to + at, source.getUint8(start + at));
    else {
      for (let at = 0; at + 8 < length; at += 8) view.setFloat64(to + at, source.getFloat64(start + at, true), true);
      view.setFloat64(to + length - 8, source.getFloat64(end - 8, true), true);
    }
    this.starts[++this.size] = to + length;
  }

  equals(number: number, source: DataView, start: number, end: number): boolean {
    const { view } = this;
    const own = this.starts[number];
    const length = end - start;
    if (this.starts[number + 1] - own !== length) return false;
    // Ids and times differ sooner from behind.
    if (length < 8) {
      for (let at = length - 1; at >= 0; at--)
        if (view.getUint8(own + at) !== source.getUint8(start + at)) return false;
      return true;
    }
    for (let at = length - 8; at > 0; at -= 8)
      if (view.getFloat64(own + at, true) !== source.getFloat64(start + at, true)) return false;
    return view.getFloat64(own, true) === source.getFloat64(start, true);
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

/** @experimental What is needed to read such a list. */
export type StoredTexts = Readonly<Pick<ByteTexts, 'size' | 'bytes' | 'starts'>>;

/** @experimental */
export function textAt({ bytes, starts }: StoredTexts, number: number): string {
  return bytes.toString('utf8', starts[number], starts[number + 1]);
}

/** @experimental */
export function allTexts(list: StoredTexts): string[] {
  const { size, bytes, starts } = list;
  const texts = new Array<string>(size);
  // In ASCII a byte is a character, so all can be decoded at once.
  const whole = isAscii(bytes.subarray(0, starts[size])) ? bytes.toString('latin1', 0, starts[size]) : undefined;
  for (let at = 0; at < size; at++) texts[at] = whole?.slice(starts[at], starts[at + 1]) ?? textAt(list, at);
  return texts;
}

/** @experimental */
export function viewOf({ buffer, byteOffset, byteLength }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, byteLength);
}

/** @experimental Room for one text as UTF-8. */
export class Utf8Encoder {
  bytes: Buffer = Buffer.alloc(256);
  view = viewOf(this.bytes);

  /** Gives the number of bytes. They stay until the next call. */
  encode(text: string): number {
    const { length } = text;
    if (length * 3 > this.bytes.length) {
      this.bytes = Buffer.alloc(length * 3);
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
