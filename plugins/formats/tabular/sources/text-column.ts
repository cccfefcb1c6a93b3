import { type AttributeType, BulkArray, ColumnBuilder } from 'sluice-pm/sdk';
import { gather } from '../building/gather.js';

export const BLOCK = 4096;
const LEAST_SLICED = 13;
const MOST_REMEMBERED = 1 << 16;

/**
 * A column of cells as codes into a list of values, so that each value is judged and converted once. Code 0 is the
 * empty cell. A value that recurs only after many others may be listed again.
 */
export class TextColumn {
  readonly codes = new ColumnBuilder();
  /** How many codes there are. */
  size = 1;
  // Full blocks are bytes outside the heap, or on disk.
  // That also lets go of the pieces of the file that the cells were cut from.
  private readonly blocks: { bytes: BulkArray; encoding: 'latin1' | 'utf16le'; ends: BulkArray }[] = [];
  private open: string[] = [''];
  private readonly known = new Map<string, number>();
  private first?: string[];
  private last = '';
  private lastCode = 0;
  private misses = 0;

  constructor(
    public name: string,
    /** The type that the file gives it, if it has types. */
    public type?: AttributeType,
  ) {}

  set(row: number, cell: string): void {
    if (cell === '') return;
    if (cell !== this.last) {
      this.lastCode = this.codeOf(cell);
      this.last = cell;
    }
    this.codes.set(row, this.lastCode);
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

  /** The values of some codes, in their order. Each block is read once. */
  values(codes: Int32Array): string[] {
    const values = new Array<string>(codes.length);
    const order = codes.map((_, at) => at).sort((a, b) => codes[a] - codes[b]);
    for (let next = 0; next < order.length; ) {
      const index = Math.floor(codes[order[next]] / BLOCK);
      const block = this.block(index);
      for (; next < order.length && codes[order[next]] < (index + 1) * BLOCK; next++)
        values[order[next]] = block[codes[order[next]] % BLOCK];
    }
    return values;
  }

  /** The codes in some rows. */
  codesAt(rows: Int32Array): Int32Array {
    return gather(this.codes, rows, new Int32Array(rows.length));
  }

  /** The first few values, once the column is complete. */
  sample(): readonly string[] {
    this.first ??= this.block(0).slice(1, 201);
    return this.first;
  }

  value(code: number): string {
    return this.block(Math.floor(code / BLOCK))[code % BLOCK];
  }

  firstRowOf(code: number): number {
    let row = 0;
    while (row < this.codes.length && this.codes.get(row) !== code) row++;
    return row;
  }

  protected block(index: number): string[] {
    if (index === this.blocks.length) return this.open;
    const { encoding } = this.blocks[index];
    const [bytes, ends] = [this.blocks[index].bytes.read(), this.blocks[index].ends.read()];
    const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString(encoding);
    const values = new Array<string>(BLOCK);
    for (let at = 0, start = 0; at < BLOCK; start = ends[at++]) values[at] = text.slice(start, ends[at]);
    return values;
  }

  private closeBlock(): void {
    const text = this.open.join('');
    const encoding = /[\u0100-\uFFFF]/.test(text) ? 'utf16le' : 'latin1';
    const ends = new Int32Array(BLOCK);
    for (let at = 0, end = 0; at < BLOCK; at++) {
      end += this.open[at].length;
      ends[at] = end;
    }
    this.blocks.push({ bytes: BulkArray.of(Buffer.from(text, encoding)), encoding, ends: BulkArray.of(ends) });
    this.open = [];
  }

  private codeOf(cell: string): number {
    // After a long run of new values, as with times, looking up only some of them shows whether that has changed.
    const looksUp = this.misses < BLOCK || this.misses % 16 === 0;
    const known = looksUp ? this.known.get(cell) : undefined;
    if (known !== undefined) {
      this.misses = Math.max(0, this.misses - 64);
      return known;
    }
    this.misses = this.misses < 2 * BLOCK ? this.misses + 1 : this.misses - 15;
    if (this.known.size === MOST_REMEMBERED) this.known.clear();
    // A longer cell is a view of a whole piece of the file, which remembering it would hold on to.
    if (looksUp) this.known.set(cell.length < LEAST_SLICED ? cell : ` ${cell}`.slice(1), this.size);
    if (this.open.push(cell) === BLOCK) this.closeBlock();
    return this.size++;
  }
}
