import type { Codec } from '../plugin/object-type.js';
import { type Column, ColumnBuilder } from './column.js';

/** Distinct strings by code, as UTF-8 in shared memory. A string is decoded when it is first asked for. */
export class StringPool {
  static readonly typeId: string = 'StringPool';
  static readonly codec: Codec<StringPool, { bytes: Uint8Array; ends: Column }> = {
    version: 1,
    encode: ({ bytes, ends }) => ({ bytes, ends }),
    decode: ({ bytes, ends }) => new StringPool(bytes, ends),
  };
  private decoded?: (string | undefined)[];

  constructor(
    private readonly bytes: Uint8Array,
    private readonly ends: Column,
  ) {}

  get size(): number {
    return this.ends.length;
  }

  get(code: number): string {
    this.decoded ??= new Array(this.size);
    this.decoded[code] ??= this.decode(code);
    return this.decoded[code];
  }

  private decode(code: number): string {
    const start = code === 0 ? 0 : this.ends.get(code - 1);
    return Buffer.from(this.bytes.buffer, this.bytes.byteOffset + start, this.ends.get(code) - start).toString();
  }
}

// A Map holds at most 2^24 entries. Past this many, a repeated string may get a second code, which readers allow for.
const MOST_REMEMBERED = 1 << 20;

/** Gives codes to strings in order of first appearance. */
export class StringPoolBuilder {
  private readonly codes = new Map<string, number>();
  private readonly ends = new ColumnBuilder();
  private bytes = Buffer.alloc(0);
  private used = 0;

  codeOf(text: string): number {
    const known = this.codes.get(text);
    if (known !== undefined) return known;
    if (this.codes.size === MOST_REMEMBERED) this.codes.clear();
    const code = this.ends.length;
    this.codes.set(text, code);
    this.append(text);
    return code;
  }

  get(code: number): string {
    return this.bytes.toString('utf8', code === 0 ? 0 : this.ends.get(code - 1), this.ends.get(code));
  }

  finish(): StringPool {
    const shared = new Uint8Array(new SharedArrayBuffer(this.used));
    shared.set(this.bytes.subarray(0, this.used));
    return new StringPool(shared, this.ends.finish());
  }

  private append(text: string): void {
    const most = this.used + text.length * 3;
    if (most > this.bytes.length) this.bytes = Buffer.concat([this.bytes], Math.max(most, this.bytes.length * 2));
    this.used += this.bytes.write(text, this.used);
    this.ends.push(this.used);
  }
}
