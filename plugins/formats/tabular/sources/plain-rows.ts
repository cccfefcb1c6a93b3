// The quick way through CSV: rows that need no judgement go from bytes straight into the columns. Any other line is
// left to the parser, which would give the same cells for these.
import { viewOf } from 'sluice-pm/experimental';
import { countingFrom } from './counting.js';
import type { CsvParser } from './csv-parser.js';
import type { Sheet } from './sheet.js';

enum Byte {
  lf = 10,
  cr = 13,
  space = 32,
  quote = 34,
}
/** What a cell's first byte may mean: a guarded formula or a quote behind spaces, or a rule in a printed list. */
enum Opening {
  plain,
  guard,
  rule,
}
const OPENINGS = Uint8Array.from({ length: 256 }, (_, byte) => {
  const character = String.fromCharCode(byte);
  return `'="`.includes(character) ? Opening.guard : '-+|: '.includes(character) ? Opening.rule : Opening.plain;
});

const MOST_BOUNDS = 1 << 14;

export class PlainRows {
  /** Where each cell of the current rows starts and ends. A row has `width` entries. */
  private readonly bounds: Int32Array;
  private readonly width: number;
  private readonly mostRows: number;
  private rowCount = 0;
  private readonly firstName: Buffer;

  private constructor(
    private readonly sheet: Sheet,
    private readonly parser: CsvParser,
    private readonly mark: number,
  ) {
    this.width = 2 * sheet.columns.length;
    this.mostRows = Math.ceil(MOST_BOUNDS / this.width);
    this.bounds = new Int32Array(this.mostRows * this.width);
    this.firstName = Buffer.from(sheet.header[0] ?? '\n');
  }

  /** It can start once the sheet has found its columns. */
  static for(sheet: Sheet, parser: CsvParser): PlainRows | undefined {
    const { separator } = parser;
    const suits = sheet.columns.length > 1 && /^[\t!#-~]$/.test(separator);
    return suits ? new PlainRows(sheet, parser, separator.charCodeAt(0)) : undefined;
  }

  write(piece: string): void {
    this.writeBytes(Buffer.from(piece));
  }

  /** Takes whole characters of UTF-8. */
  writeBytes(bytes: Buffer): void {
    const { parser } = this;
    const view = viewOf(bytes);
    // Words are read past a line's end, so the very last line may have to go the slow way.
    const linesEnd = bytes.subarray(0, -3).lastIndexOf(Byte.lf) + 1;
    let at = 0;
    while (at < linesEnd) {
      const next = bytes.indexOf(Byte.lf, at) + 1;
      parser.write(bytes.toString('utf8', at, next));
      at = next;
      // The parser would start a long quoted cell afresh with each line.
      if (!parser.isBetweenRows) break;
      at = this.addRows(bytes, view, at, linesEnd);
    }
    parser.write(bytes.toString('utf8', at));
  }

  /** Gives the start of the first line that is not plain. Short loops, one column at a time, are the fastest. */
  private addRows(bytes: Buffer, view: DataView, from: number, to: number): number {
    const { sheet, bounds, parser } = this;
    let at = from;
    for (let count = this.mostRows; count === this.mostRows; ) {
      at = this.splitRows(bytes, view, at, to);
      count = this.rowCount;
      if (count === 0) break;
      const row = sheet.length;
      for (const [index, column] of sheet.columns.entries())
        column.setCells(row, count, view, bounds.subarray(2 * index), this.width);
      sheet.lines.setRun(row, countingFrom(parser.line, count));
      parser.line += count;
    }
    return at;
  }

  /** Fills `bounds` with as many plain lines as it holds, and gives the start of the next. */
  private splitRows(bytes: Buffer, view: DataView, from: number, to: number): number {
    let at = from;
    for (this.rowCount = 0; at < to && this.rowCount < this.mostRows; this.rowCount++) {
      const first = this.rowCount * this.width;
      const next = this.split(bytes, view, at, first);
      if (next < 0 || this.mayRepeatHeader(bytes, first)) break;
      at = next;
    }
    return at;
  }

  /** Fills `bounds` from `first` on, from a line that has its line feed. Gives the start of the next, or -1 if it is not plain. */
  private split(bytes: Buffer, view: DataView, from: number, first: number): number {
    const { bounds, mark, width } = this;
    let at = from;
    let isFilled = false;
    for (let index = first; index < first + width; index += 2) {
      if (index > first && bytes[at++] !== mark) return -1;
      let start = at;
      let end = at;
      if (bytes[at] === Byte.quote) {
        end = nextStop(view, ++start, Byte.quote);
        if (bytes[end] !== Byte.quote) return -1;
        at = end + 1;
      } else {
        end = nextStop(view, start, mark);
        at = end;
        while (start < end && bytes[start] === Byte.space) start++;
        while (start < end && bytes[end - 1] === Byte.space) end--;
        if (start < end && mayNeedTrimming(bytes, start, end)) return -1;
      }
      const opening = start < end ? OPENINGS[bytes[start]] : Opening.rule;
      if (opening === Opening.guard) return -1;
      if (opening !== Opening.rule) isFilled = true;
      bounds[index] = start;
      bounds[index + 1] = end;
    }
    if (bytes[at] === Byte.cr) at++;
    return isFilled && bytes[at] === Byte.lf ? at + 1 : -1;
  }

  private mayRepeatHeader(bytes: Buffer, first: number): boolean {
    const { firstName, bounds } = this;
    if (bounds[first + 1] - bounds[first] !== firstName.length) return false;
    for (let at = 0; at < firstName.length; at++) if (bytes[bounds[first] + at] !== firstName[at]) return false;
    return true;
  }
}

/** Finds the next `mark`, tab or line end, four bytes at a time. Subtracting sets the high bit of a byte that is too small. */
function nextStop(view: DataView, from: number, mark: number): number {
  const marks = Math.imul(mark, 0x01010101);
  for (let at = from; ; at += 4) {
    const word = view.getInt32(at, true);
    const others = word ^ marks;
    const found = (((others - 0x01010101) & ~others) | ((word - 0x0e0e0e0e) & ~word)) & 0x80808080;
    if (found !== 0) return at + ((31 - Math.clz32(found & -found)) >> 3);
  }
}

function mayNeedTrimming(bytes: Buffer, start: number, end: number): boolean {
  const first = bytes[start];
  const last = bytes[end - 1];
  if (first > 0x7f && mayBeSpace(bytes, start)) return true;
  return last > 0x7f && (mayBeSpace(bytes, end - 2) || mayBeSpace(bytes, end - 3));
}

/** The first two bytes of every space outside ASCII. */
const SPACE_OPENINGS = new Set([0xc2a0, 0xe19a, 0xe280, 0xe281, 0xe380, 0xefbb]);

function mayBeSpace(bytes: Buffer, at: number): boolean {
  return SPACE_OPENINGS.has((bytes[at] << 8) | bytes[at + 1]);
}
