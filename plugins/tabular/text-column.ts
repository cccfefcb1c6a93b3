import { type AttributeType, ColumnBuilder } from 'sluice-pm/sdk';

const BLOCK = 4096;
const MOST_REMEMBERED = 1 << 16;

/**
 * A column of cells as codes into a list of values, so that each value is judged and converted once. Code 0 is the
 * empty cell. A value that recurs only after many others may be listed again.
 */
export class TextColumn {
  readonly codes = new ColumnBuilder();
  /** How many codes there are. */
  size = 1;
  // Full blocks are bytes outside the heap. That also lets go of the pieces of the file that the cells were cut from.
  private readonly blocks: { bytes: Buffer; encoding: 'latin1' | 'utf16le'; lengths: Uint32Array }[] = [];
  private open: string[] = [''];
  private readonly known = new Map<string, number>();
  private first?: string[];
  private last = '';
  private lastCode = 0;
  private misses = 0;

  constructor(
    readonly name: string,
    /** The type that the file gives it, if it has types. */
    readonly type?: AttributeType,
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
    for (let block = 0; block <= this.blocks.length; block++) {
      const values = this.block(block);
      for (let at = block === 0 ? 1 : 0; at < values.length; at++) {
        if (!visit(values[at], block * BLOCK + at)) return false;
      }
    }
    return true;
  }

  /** Something for each code, starting with the empty cell's. */
  map<T>(convert: (value: string) => T): T[] {
    const converted = [convert('')];
    this.every((value) => converted.push(convert(value)) > 0);
    return converted;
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

  private block(index: number): string[] {
    if (index === this.blocks.length) return this.open;
    const { bytes, encoding, lengths } = this.blocks[index];
    const text = bytes.toString(encoding);
    const values = new Array<string>(BLOCK);
    for (let at = 0, start = 0; at < BLOCK; start += lengths[at++]) values[at] = text.slice(start, start + lengths[at]);
    return values;
  }

  private closeBlock(): void {
    const text = this.open.join('');
    const encoding = /[\u0100-\uFFFF]/.test(text) ? 'utf16le' : 'latin1';
    const lengths = new Uint32Array(BLOCK).map((_, at) => this.open[at].length);
    this.blocks.push({ bytes: Buffer.from(text, encoding), encoding, lengths });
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
    if (looksUp) this.known.set(cell, this.size);
    if (this.open.push(cell) === BLOCK) this.closeBlock();
    return this.size++;
  }
}
