import { BulkArray } from '../plugin/bulk/bulk-array.js';
import type { Codec } from '../plugin/object-type.js';
import { type Column, ColumnBuilder } from './column.js';
import { loadPage } from './page-cache.js';

interface Stored {
  /** UTF-8. No string is split between two blocks. */
  readonly blocks: readonly BulkArray[];
  /** For each string, its block, and where it ends there. */
  readonly blockOf: Column;
  readonly ends: Column;
}

const BLOCK_BYTES = 1 << 16;
/** Larger pools hold ids and free text, whose strings are rarely asked for twice. */
const MOST_DECODED = 1 << 16;

/** Distinct strings by code. A string is decoded when it is first asked for. */
export class StringPool {
  static readonly typeId: string = 'StringPool';
  static readonly codec: Codec<StringPool, Stored> = {
    version: 1,
    encode: ({ stored }) => stored,
    decode: (stored) => new StringPool(stored),
  };
  private readonly resident: (Uint8Array | undefined)[];
  private decoded?: (string | undefined)[];

  constructor(private readonly stored: Stored) {
    this.resident = stored.blocks.map(({ array }) => array as Uint8Array | undefined);
  }

  get size(): number {
    return this.stored.ends.length;
  }

  get(code: number): string {
    if (this.size > MOST_DECODED) return this.decode(code);
    this.decoded ??= new Array(this.size);
    this.decoded[code] ??= this.decode(code);
    return this.decoded[code];
  }

  private decode(code: number): string {
    const [block, start, end] = placeOf(this.stored, code);
    return textOf(this.resident[block] ?? loadPage(this.stored.blocks[block], this.resident, block), start, end);
  }
}

function placeOf({ blockOf, ends }: Omit<Stored, 'blocks'>, code: number): [block: number, start: number, end: number] {
  const block = blockOf.get(code);
  return [block, code > 0 && blockOf.get(code - 1) === block ? ends.get(code - 1) : 0, ends.get(code)];
}

function textOf({ buffer, byteOffset }: ArrayBufferView, start: number, end: number): string {
  return Buffer.from(buffer, byteOffset + start, end - start).toString();
}

// Past these, a repeated string may get a second code, which readers allow for.
const MOST_REMEMBERED = 1 << 16;
const MOST_REMEMBERED_LENGTH = 4 << 20;

/** Gives codes to strings in order of first appearance. */
export class StringPoolBuilder {
  private readonly codes = new Map<string, number>();
  private readonly places = { blockOf: new ColumnBuilder(), ends: new ColumnBuilder() };
  private readonly blocks: BulkArray[] = [];
  private open = Buffer.alloc(0);
  private used = 0;
  private rememberedLength = 0;

  codeOf(text: string): number {
    const known = this.codes.get(text);
    if (known !== undefined) return known;
    this.rememberedLength += text.length;
    if (this.codes.size === MOST_REMEMBERED || this.rememberedLength > MOST_REMEMBERED_LENGTH) {
      this.codes.clear();
      this.rememberedLength = 0;
    }
    const code = this.places.ends.length;
    this.codes.set(text, code);
    this.append(text);
    return code;
  }

  get(code: number): string {
    const [block, start, end] = placeOf(this.places, code);
    return textOf(this.blocks[block]?.read() ?? this.open, start, end);
  }

  finish(): StringPool {
    const { blockOf, ends } = this.places;
    if (ends.length > 0) this.closeBlock();
    return new StringPool({ blocks: this.blocks, blockOf: blockOf.finish(), ends: ends.finish() });
  }

  private append(text: string): void {
    if (this.used >= BLOCK_BYTES) this.closeBlock();
    const most = this.used + text.length * 3;
    if (most > this.open.length) this.open = Buffer.concat([this.open], Math.max(most, this.open.length * 2));
    this.used += this.open.write(text, this.used);
    this.places.blockOf.push(this.blocks.length);
    this.places.ends.push(this.used);
  }

  private closeBlock(): void {
    this.blocks.push(BulkArray.of(this.open.subarray(0, this.used)));
    this.used = 0;
  }
}
