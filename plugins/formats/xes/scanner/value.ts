import { isUtf8 } from 'node:buffer';
import { attributeValue, checkCharacters, MarkupError } from './markup.js';

const CACHE_SIZE = 1 << 13;
const LONGEST_CACHED = 200;

/** The attribute `value` of the current tag. It stays bytes until its text is asked for, and is reused for each tag. */
export class TagValue {
  bytes: Buffer = Buffer.alloc(0);
  start = 0;
  end = 0;
  private hash = 0;
  private known: string | undefined = undefined;
  private readonly recent: string[] = new Array(CACHE_SIZE).fill('');

  /** Takes the bytes up to the quote and gives their end, or -1 if only the general path can judge them. */
  scan(bytes: Buffer, start: number, limit: number, quote: number): number {
    let hash = 0;
    let plain = true;
    for (let at = start; at < limit; at++) {
      const byte = bytes[at];
      if (byte === quote) {
        this.bytes = bytes;
        this.start = start;
        this.end = at;
        this.hash = hash;
        this.known = undefined;
        return plain || this.decode() ? at : -1;
      }
      if (byte < 0x20 || byte === 0x3c) return -1;
      if (byte > 0x7f || byte === 0x26) plain = false;
      hash = (Math.imul(hash, 31) + byte) | 0;
    }
    return -1;
  }

  set(text: string): void {
    this.known = text;
    this.end = this.start;
  }

  text(): string {
    if (this.known !== undefined) return this.known;
    const { bytes, start, end } = this;
    const slot = (this.hash ^ (this.hash >>> 13)) & (CACHE_SIZE - 1);
    const cached = this.recent[slot];
    if (cached.length === end - start) {
      let at = 0;
      while (at < cached.length && cached.charCodeAt(at) === bytes[start + at]) at++;
      if (at === cached.length) return cached;
    }
    const text = bytes.toString('latin1', start, end);
    if (text.length <= LONGEST_CACHED) this.recent[slot] = text;
    return text;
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
