// RFC 4180 as people write it: any line end, ragged rows, spaces around cells, and stray quotes inside them.
// It is not a library's because every row needs its line, which the fast ones do not give.
import { InputError } from 'sluice-pm/sdk';
import { MAX_COLUMNS, tooWide } from './sheet.js';

export const MAX_ROW_LENGTH = 16 << 20;
const LONG_ROW = 1 << 16;
const [QUOTE, LF, CR, SPACE, TAB, BACKSLASH] = [34, 10, 13, 32, 9, 92];

/** Splits text that comes in pieces into rows. Cells without quotes are trimmed. `cells` is reused for each row. */
export class CsvParser {
  private rest = '';
  /** Text that has come after `rest`, and has not been looked at. */
  private waiting = '';
  /** The line that the next row starts on. */
  line = 1;
  private readonly cells: string[] = [];
  private readonly mark: number;
  /** Line ends inside the quoted cells of the current row. */
  private inner = 0;
  private nextMark = -1;

  constructor(
    private readonly file: string,
    readonly separator: string,
    private readonly onRow: (cells: string[], line: number, breaks: number) => void,
  ) {
    this.mark = separator.charCodeAt(0);
  }

  /** Whether all the text so far has been given out as rows. */
  get isBetweenRows(): boolean {
    return this.rest === '' && this.waiting === '';
  }

  write(piece: string): void {
    this.waiting += piece;
    // An unfinished row is parsed again from its start, so a long one waits until there is as much text again.
    const { length } = this.rest;
    if (length > LONG_ROW && this.waiting.length < length && length + this.waiting.length <= MAX_ROW_LENGTH) return;
    this.parseWaiting();
    if (this.rest.length <= MAX_ROW_LENGTH) return;
    const problem = `the row is longer than ${MAX_ROW_LENGTH >> 20} million characters, which is the limit.`;
    throw new InputError({ file: this.file, line: this.line }, problem, 'Look for a quote that is never closed.');
  }

  end(): void {
    if (this.waiting !== '') this.parseWaiting();
    // DOS tools end a file with Ctrl-Z.
    const text = this.rest.endsWith('\x1A') ? this.rest.slice(0, -1) : this.rest;
    if (text !== '') this.parse(`${text}\n`, true);
    if (this.rest === '' || text === '') return;
    const cure = 'Close it, or write a quote inside a cell as "". If the file was cut short, export it again.';
    throw new InputError({ file: this.file, line: this.line }, 'a quote is opened and never closed.', cure);
  }

  private parseWaiting(): void {
    // Joining makes a flat string, whose characters are quicker to reach than those of a sum of two.
    this.parse([this.rest, this.waiting].join(''), false);
    this.waiting = '';
  }

  private parse(text: string, last: boolean): void {
    let at = 0;
    // The next of each of these, looked for again only once it is passed.
    let [feed, quote, carriage] = [-1, -1, -1];
    for (this.nextMark = -1; ; ) {
      if (feed < at) feed = find(text, '\n', at);
      if (quote < at) quote = find(text, '"', at);
      if (carriage < at) carriage = find(text, '\r', at);
      const isPlain = feed < quote && carriage >= feed - 1 && this.mark !== SPACE;
      const end = isPlain ? this.plainRow(text, at, feed) : this.row(text, at, last);
      if (end < 0) break;
      this.onRow(this.cells, this.line, this.inner);
      this.line += 1 + this.inner;
      at = end;
    }
    this.rest = text.slice(at);
  }

  /** Reads a line without quotes by searching for its separators, which is quicker than looking at each character. */
  private plainRow(text: string, from: number, feed: number): number {
    const { cells } = this;
    let count = 0;
    for (let at = from; at <= feed; at = this.nextMark + 1) {
      if (count > MAX_COLUMNS) throw tooWide({ file: this.file, line: this.line });
      if (this.nextMark < at) this.nextMark = find(text, this.separator, at);
      cells[count++] = text.slice(at, Math.min(this.nextMark, feed)).trim();
    }
    if (cells.length !== count) cells.length = count;
    this.inner = 0;
    return feed + 1;
  }

  /** Reads the row at `from` and gives its end, or -1 if it is not all there yet. */
  private row(text: string, from: number, last: boolean): number {
    const { cells, mark } = this;
    const { length } = text;
    let count = 0;
    this.inner = 0;
    for (let at = from; at < length; at++) {
      if (count > MAX_COLUMNS) throw tooWide({ file: this.file, line: this.line });
      const start = at;
      at = this.skipBlanks(text, at);
      if (at >= length) return -1;
      const closed = text.charCodeAt(at) === QUOTE ? this.quoted(text, at, count) : 0;
      if (closed < 0) return -1;
      let code = 0;
      for (at = closed || at; at < length; at++) {
        code = text.charCodeAt(at);
        if (code === mark || code === LF || code === CR) break;
      }
      if (at >= length) return -1;
      if (closed === 0) cells[count] = text.slice(start, at).trim();
      count++;
      if (code === mark) continue;
      if (code === CR && at + 1 === length && !last) return -1;
      if (cells.length !== count) cells.length = count;
      return code === CR && text.charCodeAt(at + 1) === LF ? at + 2 : at + 1;
    }
    return -1;
  }

  private skipBlanks(text: string, from: number): number {
    let at = from;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code !== SPACE && (code !== TAB || this.mark === TAB)) break;
      if (code === this.mark && at > 0 && text.charCodeAt(at - 1) !== SPACE && text.charCodeAt(at - 1) > CR) break;
    }
    return at;
  }

  /** Reads a quoted cell and gives its end; -1 if it is not all there, and 0 if its quotes are only part of its text. */
  private quoted(text: string, open: number, index: number): number {
    let stray = false;
    for (let at = text.indexOf('"', open + 1); at >= 0; at = text.indexOf('"', at + 1)) {
      const next = this.mark === SPACE ? at + 1 : this.skipBlanks(text, at + 1);
      if (next >= text.length) return -1;
      const code = text.charCodeAt(next);
      if (code === QUOTE && next === at + 1) {
        // Some programs write \" for a quote, so \"" before a separator is one of those and the end.
        const ends =
          text[at + 2] === this.separator || text.charCodeAt(at + 2) === LF || text.charCodeAt(at + 2) === CR;
        if (!(stray && ends && text.charCodeAt(at - 1) === BACKSLASH)) at++;
      } else if (code === this.mark || code === LF || code === CR) {
        const cell = text.slice(open + 1, at);
        this.inner += cell.match(/\r\n?|\n/g)?.length ?? 0;
        this.cells[index] = cell.replace(stray ? /\\"|""/g : /""/g, '"');
        return next;
      } else if (text.charCodeAt(at - 1) === BACKSLASH) stray = true;
      else return this.strayQuote(text.slice(open, at));
    }
    return -1;
  }

  /** `"Urgent" order` is text. But a quote that took in other cells or rows may be hiding them. */
  private strayQuote(taken: string): number {
    if (!/[\r\n]/.test(taken) && !taken.includes(this.separator)) return 0;
    const cure = 'Close it, or write a quote inside a cell as "".';
    throw new InputError(
      { file: this.file, line: this.line },
      'a quote is opened and not closed where its cell ends.',
      cure,
    );
  }
}

/** The text's length if the character is not there. */
function find(text: string, character: string, from: number): number {
  const at = text.indexOf(character, from);
  return at < 0 ? text.length : at;
}
