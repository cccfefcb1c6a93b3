import { isUtf8 } from 'node:buffer';
import { attributeValue, checkCharacters, MarkupError } from './markup.js';

/** The attribute `value` of the current tag. It stays bytes until its text is asked for, and is reused for each tag. */
export class TagValue {
  bytes: Buffer = Buffer.alloc(0);
  view: DataView = new DataView(new ArrayBuffer(0));
  start = 0;
  end = 0;
  private known: string | undefined = undefined;

  /** Whether it is the plain ASCII from `start` up to `end`. */
  get isPlain(): boolean {
    return this.known === undefined;
  }

  /** Names the bytes that the next values lie in. */
  within(bytes: Buffer, view: DataView): void {
    this.bytes = bytes;
    this.view = view;
  }

  /** Takes the bytes up to the quote and gives their end, or -1 if only the general path can judge them. */
  scan(start: number, limit: number, quote: number): number {
    const { bytes } = this;
    let plain = true;
    for (let at = start; ; at++) {
      at = skipPlain(this.view, at, limit, quote);
      if (at >= limit) return -1;
      const byte = bytes[at];
      if (byte === quote) {
        this.start = start;
        this.end = at;
        this.known = undefined;
        return plain || this.decode() ? at : -1;
      }
      if (byte < 0x20 || byte === 0x3c) return -1;
      if (byte > 0x7f || byte === 0x26) plain = false;
    }
  }

  set(text: string): void {
    this.known = text;
    this.end = this.start;
  }

  text(): string {
    return this.known ?? this.bytes.toString('latin1', this.start, this.end);
  }

  private decode(): boolean {
    try {
      this.set(attributeValue(decodeText(this.bytes, this.start, this.end), 0));
      return true;
    } catch {
      // The general path meets the same fault, and knows its line.
      return false;
    }
  }
}

/**
 * Passes ASCII other than the quote, `<`, `&` and control characters, four bytes at a time. It may stop early near the
 * limit. Subtracting sets the high bit of a byte that is too small, and XOR first makes a wanted byte 0.
 */
function skipPlain(view: DataView, from: number, limit: number, quote: number): number {
  const quotes = Math.imul(quote, 0x01010101);
  let at = from;
  for (; at + 4 <= limit; at += 4) {
    const word = view.getInt32(at, true);
    const wanted =
      ((word ^ quotes) - 0x01010101) | ((word ^ 0x3c3c3c3c) - 0x01010101) | ((word ^ 0x26262626) - 0x01010101);
    const found = (wanted | (word - 0x20202020) | word) & 0x80808080;
    if (found !== 0) return at + ((31 - Math.clz32(found & -found)) >> 3);
  }
  return at;
}

/** UTF-8 bytes as text that XML allows. */
export function decodeText(bytes: Buffer, start: number, end: number): string {
  const text = bytes.toString('utf8', start, end);
  if (text.includes('\uFFFD') && !isUtf8(bytes.subarray(start, end))) {
    const cure = 'Add encoding= with the one that it was saved in, such as encoding=windows-1252.';
    throw new MarkupError('the text is not valid UTF-8.', text.indexOf('\uFFFD'), cure);
  }
  checkCharacters(text);
  return text;
}
