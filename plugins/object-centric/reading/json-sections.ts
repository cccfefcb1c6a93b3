// Streams a JSON object whose members are long lists or maps. It only finds where their entries end, and leaves a
// batch of entries at a time to JSON.parse.
import { isUtf8 } from 'node:buffer';
import { parseLeniently } from 'sluice-pm/plugins/tabular';
import { InputError } from 'sluice-pm/sdk';

/** Hears an entry of the member `section`, with its key if that is a map. */
export type EntryHandler = (section: string, value: unknown, key: string | undefined) => void;

const MOST_ENTRY_BYTES = 16 << 20;
const MOST_DEPTH = 256;
const [QUOTE, BACKSLASH, COMMA, COLON, DOT, NEWLINE] = [34, 92, 44, 58, 46, 10];
const [OPEN_LIST, CLOSE_LIST, OPEN_MAP, CLOSE_MAP] = [91, 93, 123, 125];
const LONG_INTEGER = 16;

export class JsonSections {
  /** The members that were lists or maps, also empty ones. */
  readonly names = new Set<string>();
  private bytes = Buffer.alloc(0);
  /** What lies before `start` has been passed on, and what lies before `at` has been looked at. */
  private start = 0;
  private at = 0;
  private end = 0;
  /** The line at `start`. */
  private line = 1;
  private depth = 0;
  private section = '';
  private isMap = false;
  private isOdd = false;
  private isClosed = false;

  constructor(
    private readonly file: string,
    private readonly onEntry: EntryHandler,
  ) {}

  write(chunk: Uint8Array): void {
    const held = this.end - this.start;
    if (held > MOST_ENTRY_BYTES)
      this.fail(
        'an entry is longer than 16 MB, which is the limit.',
        'Look for a quote or bracket that is never closed.',
      );
    const room = held + chunk.length <= this.bytes.length ? this.bytes : Buffer.alloc(2 * (held + chunk.length));
    this.bytes.copy(room, 0, this.start, this.end);
    room.set(chunk, held);
    [this.bytes, this.at, this.start, this.end] = [room, this.at - this.start, 0, held + chunk.length];
    const lastComma = this.scan();
    if (lastComma > this.start) this.flush(lastComma);
  }

  finish(): void {
    if (!this.isClosed) this.fail('the file ends too soon.', 'It was probably cut short. Export or download it again.');
    if (this.bytes.toString('latin1', this.start, this.end).trim() !== '')
      this.fail('something follows the end of the log.', 'If two files were joined, split them.');
  }

  /** Goes on to the end, or to a text or number that is not all there. Gives the last comma between two entries. */
  private scan(): number {
    const { bytes, end } = this;
    let { at } = this;
    let lastComma = -1;
    for (; at < end && !this.isClosed; at++) {
      const byte = bytes[at];
      if (byte <= 32) continue;
      if (byte === QUOTE) {
        let close = at + 1;
        while (close < end && bytes[close] !== QUOTE) close += bytes[close] === BACKSLASH ? 2 : 1;
        if (close >= end) break;
        if (this.depth === 1) this.section = bytes.toString('utf8', at + 1, close);
        at = close;
      } else if (byte === COMMA) {
        if (this.depth === 2) lastComma = at;
      } else if (byte === COLON) {
        // As a list of keys and values, a map keeps its order even where the keys are numbers.
        if (this.depth === 2 && this.isMap) bytes[at] = COMMA;
      } else if (byte === OPEN_LIST || byte === OPEN_MAP) this.open(at);
      else if (byte === CLOSE_LIST || byte === CLOSE_MAP) this.close(at);
      else if (byte >= 48 && byte <= 57) {
        let after = at;
        while (after < end && bytes[after] >= 48 && bytes[after] <= 57) after++;
        if (after === end) break;
        if (after - at >= LONG_INTEGER && bytes[at - 1] !== DOT) this.isOdd = true;
        at = after - 1;
      } else if (byte === 78 || byte === 73) this.isOdd = true;
    }
    this.at = at;
    return lastComma;
  }

  private open(at: number): void {
    if (++this.depth > MOST_DEPTH)
      this.fail(`it nests more than ${MOST_DEPTH} deep, which is the limit.`, 'Export it again.');
    if (this.depth === 1 && this.bytes[at] !== OPEN_MAP)
      this.fail('it is a list, and an OCEL is an object.', 'To read it as a table, add case=.');
    if (this.depth !== 2) return;
    this.isMap = this.bytes[at] === OPEN_MAP;
    this.names.add(this.section);
    this.skipTo(at + 1);
  }

  private close(at: number): void {
    if (--this.depth === 1) this.flush(at);
    else if (this.depth <= 0) {
      this.skipTo(at + 1);
      this.isClosed = true;
    }
  }

  private flush(to: number): void {
    const bytes = this.bytes.subarray(this.start, to);
    if (!isUtf8(bytes)) this.fail('from here on, the text is not valid UTF-8.', 'Save the file as UTF-8.');
    const entries = this.parsed(`[${bytes.toString()}]`);
    // What is left over may hold the odd value that set this.
    this.isOdd &&= /[NI]|(?<![.\d])\d{16}/.test(this.bytes.toString('latin1', to, this.depth === 1 ? to : this.end));
    if (!this.isMap) for (const entry of entries) this.onEntry(this.section, entry, undefined);
    else
      for (let at = 0; at < entries.length; at += 2) this.onEntry(this.section, entries[at + 1], String(entries[at]));
    this.skipTo(to + 1);
  }

  private parsed(text: string): unknown[] {
    try {
      return parseLeniently(text, this.isOdd) as unknown[];
    } catch (error) {
      const { message } = error as Error;
      const position = /position (\d+)/.exec(message)?.[1];
      this.line += text.slice(0, Number(position ?? 0)).split('\n').length - 1;
      const problem = message.replace(/ in JSON at.*| is not valid JSON/s, '').replace(/\s+/g, ' ');
      return this.fail(
        `${position ? 'this' : 'from here on, something'} is not valid JSON: ${problem}.`,
        'Mend it, or export the file again.',
      );
    }
  }

  private skipTo(to: number): void {
    const { bytes } = this;
    for (let at = bytes.indexOf(NEWLINE, this.start); at >= 0 && at < to; at = bytes.indexOf(NEWLINE, at + 1))
      this.line++;
    this.start = to;
  }

  private fail(problem: string, cure: string): never {
    throw new InputError({ file: this.file, line: this.line }, problem, cure);
  }
}
