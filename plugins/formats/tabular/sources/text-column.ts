import {
  allTexts,
  BulkArray,
  ByteTexts,
  copyStretch,
  DistinctTexts,
  gather,
  type StoredTexts,
  textAt,
  Utf8Encoder,
} from 'sluice-pm/experimental';
import { type AttributeType, ColumnBuilder } from 'sluice-pm/sdk';

export const BLOCK = 4096;
const [MOST_REMEMBERED, MOST_REMEMBERED_BYTES] = [1 << 16, 4 << 20];
const SAMPLED = 200;
/** Fewer cells than this are quicker to set one by one. */
const LEAST_RUN = 32;
const encoder = new Utf8Encoder();
let someCodes = new Int32Array(0);

/**
 * A column of cells as codes into a list of values, so that each value is judged and converted once. Code 0 is the
 * empty cell. A value that recurs only after many others may be listed again.
 */
export class TextColumn {
  readonly codes = new ColumnBuilder();
  /** How many codes there are. */
  size = 1;
  /** Full blocks of values lie outside the heap, or on disk. */
  private readonly blocks: { bytes: BulkArray; starts: BulkArray }[] = [];
  private readonly open = new ByteTexts();
  /** Some of the values, with their codes. */
  private readonly known = new DistinctTexts();
  private readonly knownCodes: number[] = [];
  /** The value that came last, which the next cell often repeats: where its text lies, and its code. */
  private lastList = this.open;
  private lastNumber = 0;
  private lastCode = 0;
  private first?: string[];
  private misses = 0;

  constructor(
    public name: string,
    /** The type that the file gives it, if it has types. */
    public type?: AttributeType,
    /** Whether the file says that it holds durations, which are then seconds. */
    readonly holdsDurations = false,
  ) {
    this.open.push(encoder.view, 0, 0);
  }

  set(row: number, cell: string): void {
    if (cell !== '') this.codes.set(row, this.codeOf(cell));
  }

  /** The cell is the UTF-8 from `start` up to `end`. */
  setBytes(row: number, source: DataView, start: number, end: number): void {
    if (start < end) this.codes.set(row, this.codeOfBytes(source, start, end));
  }

  /** As `setBytes` for `count` rows. The start and end of each cell stand in `bounds`, `step` entries after the last. */
  setCells(row: number, count: number, source: DataView, bounds: Int32Array, step: number): void {
    if (count < LEAST_RUN) {
      for (let at = 0; at < count; at++) this.setBytes(row + at, source, bounds[at * step], bounds[at * step + 1]);
      return;
    }
    if (someCodes.length < count) someCodes = new Int32Array(count);
    const codes = someCodes.subarray(0, count);
    // A column that is mostly empty takes no room for its empty stretches.
    if (this.fillCodes(codes, source, bounds, step)) this.codes.setRun(row, codes);
  }

  /** Lists a value, without putting it in any row. */
  codeOf(cell: string): number {
    const length = encoder.encode(cell);
    return length === 0 ? 0 : this.codeOfBytes(encoder.view, 0, length);
  }

  /** As `codeOf`; -1 if the bytes are not a short text in ASCII. */
  codeOfAscii(bytes: Uint8Array): number {
    const room = encoder.bytes;
    if (bytes.length > room.length) return -1;
    for (let at = 0; at < bytes.length; at++) {
      if (bytes[at] > 0x7f) return -1;
      room[at] = bytes[at];
    }
    return bytes.length === 0 ? 0 : this.codeOfBytes(encoder.view, 0, bytes.length);
  }

  /** Calls `visit` with each value but the empty one, until it returns false. Says whether it reached the end. */
  every(visit: (value: string, code: number) => boolean): boolean {
    for (let block = 0; block * BLOCK < this.size; block++) {
      const values = this.block(block);
      for (let at = block === 0 ? 1 : 0; at < values.length; at++) {
        if (!visit(values[at], block * BLOCK + at)) return false;
      }
    }
    return true;
  }

  /** The values but the empty one as UTF-8, some thousands at a time, with the code of the first. */
  *asBytes(): Generator<[firstCode: number, texts: StoredTexts]> {
    for (let block = 0; block * BLOCK < this.size; block++) {
      const { bytes, starts, size } = this.stored(block);
      const skipped = block === 0 ? 1 : 0;
      yield [block * BLOCK + skipped, { bytes, starts: starts.subarray(skipped), size: size - skipped }];
    }
  }

  /** The values of some codes, in their order. Each block is read once. */
  values(codes: Int32Array): string[] {
    const values = new Array<string>(codes.length);
    const rowsByBlock = new Map<number, number[]>();
    for (let at = 0; at < codes.length; at++) {
      const index = Math.floor(codes[at] / BLOCK);
      if (!rowsByBlock.get(index)?.push(at)) rowsByBlock.set(index, [at]);
    }
    for (const [index, rows] of rowsByBlock) {
      const block = this.block(index);
      for (const at of rows) values[at] = block[codes[at] % BLOCK];
    }
    return values;
  }

  /** The codes in some rows, which ascend. */
  codesAt(rows: Int32Array): Int32Array {
    const codes = new Int32Array(rows.length);
    const isStretch = rows[rows.length - 1] - rows[0] === rows.length - 1;
    return isStretch ? copyStretch(this.codes, rows[0], codes) : gather(this.codes, rows, codes);
  }

  /** The first few values, once the column is complete. */
  sample(): readonly string[] {
    this.first ??= Array.from({ length: Math.min(SAMPLED, this.size - 1) }, (_, at) => this.value(at + 1));
    return this.first;
  }

  value(code: number): string {
    return textAt(this.stored(Math.floor(code / BLOCK)), code % BLOCK);
  }

  firstRowOf(code: number): number {
    let row = 0;
    while (row < this.codes.length && this.codes.get(row) !== code) row++;
    return row;
  }

  protected block(index: number): string[] {
    return allTexts(this.stored(index));
  }

  private stored(index: number): StoredTexts {
    if (index === this.blocks.length) return this.open;
    const { buffer, byteOffset, byteLength } = this.blocks[index].bytes.read();
    const starts = this.blocks[index].starts.read() as StoredTexts['starts'];
    return { size: BLOCK, bytes: Buffer.from(buffer, byteOffset, byteLength), starts };
  }

  /** As `codeOf`, for valid UTF-8 that is not empty. */
  codeOfBytes(source: DataView, start: number, end: number): number {
    if (!this.lastList.equals(this.lastNumber, source, start, end)) this.moveTo(source, start, end);
    return this.lastCode;
  }

  /** Makes a value the last one, and lists it if it is not known. */
  private moveTo(source: DataView, start: number, end: number): void {
    const { known, knownCodes, misses } = this;
    // After a long run of new values, as with times, looking up only some of them shows whether that has changed.
    if (misses % 16 === 0 || misses < BLOCK) {
      const number = known.numberOfBytes(source, start, end);
      if (number < knownCodes.length) {
        this.misses = Math.max(0, misses - 64);
        this.lastList = known.texts;
        this.lastNumber = number;
        this.lastCode = knownCodes[number];
        return;
      }
      this.remember();
    }
    this.misses = misses + (misses < 2 * BLOCK ? 1 : -15);
    this.list(source, start, end);
  }

  /** Says whether any cell has a value. */
  private fillCodes(codes: Int32Array, source: DataView, bounds: Int32Array, step: number): boolean {
    let any = 0;
    for (let row = 0, at = 0; row < codes.length; row++, at += step) {
      const start = bounds[at];
      const end = bounds[at + 1];
      if (start < end && !this.lastList.equals(this.lastNumber, source, start, end)) this.moveTo(source, start, end);
      codes[row] = start < end ? this.lastCode : 0;
      any |= codes[row];
    }
    return any !== 0;
  }

  private remember(): void {
    if (this.knownCodes.push(this.size) < MOST_REMEMBERED && this.known.texts.byteLength < MOST_REMEMBERED_BYTES)
      return;
    this.known.clear();
    this.knownCodes.length = 0;
  }

  private list(source: DataView, start: number, end: number): void {
    const { open } = this;
    this.lastList = open;
    this.lastNumber = open.size;
    this.lastCode = this.size++;
    open.push(source, start, end);
    if (open.size === BLOCK) this.closeBlock();
  }

  /** The texts stay readable in `open` until the next is pushed. */
  private closeBlock(): void {
    const { open } = this;
    const [bytes, starts] = [open.bytes.subarray(0, open.byteLength), open.starts.subarray(0, BLOCK + 1)];
    this.blocks.push({ bytes: BulkArray.of(bytes), starts: BulkArray.of(starts) });
    open.size = 0;
  }
}
