// JSON objects one after another, as in JSON Lines, or in a list. This only finds where each ends, and leaves it to
// JSON.parse, so that the file is never held whole.
import { InputError, type InputFile } from 'sluice-pm/sdk';
import { MAX_ROW_LENGTH } from './csv-parser.js';
import { findRecords, JsonOutline } from './json-outline.js';
import { parseLeniently } from './lenient-json.js';
import { LooseSheet } from './loose-sheet.js';
import { readText, type TextReader } from './read-text.js';
import type { Sheet } from './sheet.js';

const [LF, CR, SPACE, QUOTE, COMMA, BACKSLASH] = [10, 13, 32, 34, 44, 92];
const [OPEN_LIST, CLOSE_LIST, OPEN_MAP, CLOSE_MAP, BYTE_ORDER_MARK] = [91, 93, 123, 125, 0xfeff];
const MOST_DEPTH = 256;
/** What JSON.parse would refuse or round. */
const MAY_BE_ODD = /NaN|Infinity|\d{16}/;
const CUT_SHORT = 'Mend it. If the file was cut short, export it again.';

export interface JsonOptions {
  encoding?: string;
  /** The path of the list that holds the records, in an object around them. */
  records?: string;
}

/** Each key is a column, and a list or an object in a record is kept as its JSON. */
export async function readJsonRecords(
  file: InputFile,
  { encoding, records }: JsonOptions,
  warn: (message: string) => void,
): Promise<Sheet> {
  const path = records ?? (await findRecords(file, encoding, warn));
  return readText(file, encoding, warn, () => new RecordReader(file.name, path));
}

class RecordReader implements TextReader<Sheet> {
  private readonly rows: LooseSheet;
  private readonly columns = new Map<string, number>();
  private readonly outline = new JsonOutline();
  private line = 1;
  private isInList = false;
  /** The open record: its text from earlier pieces, its first line, and where in it the reader stands. */
  private held = '';
  private firstLine = 1;
  private depth = 0;
  private isInText = false;
  private isEscaped = false;
  private isAfterReturn = false;

  constructor(
    private readonly file: string,
    private readonly path?: string,
  ) {
    this.rows = new LooseSheet(file);
  }

  linesSoFar(): number {
    return this.line;
  }

  write(piece: string): void {
    for (let at = 0; at < piece.length; ) {
      if (this.depth === 0) at = this.path === undefined ? this.nextRecord(piece, at) : this.nextListed(piece, at);
      if (at === piece.length) return;
      const end = this.endOfRecord(piece, at);
      const text = this.held + piece.slice(at, end);
      this.held = this.depth > 0 ? text : '';
      if (this.depth === 0) this.add(text);
      at = end;
    }
    if (this.held.length > MAX_ROW_LENGTH)
      this.fail(
        `the record is longer than ${MAX_ROW_LENGTH >> 20} million characters, which is the limit.`,
        'Give each event a record of its own, and look for a bracket that is never closed.',
      );
  }

  end(encoding: string): Sheet {
    if (this.depth > 0) this.fail('the record is never closed.', CUT_SHORT);
    this.firstLine = this.line;
    if (this.isInList) this.fail('the list of records is never closed.', CUT_SHORT);
    if (this.outline.depth !== 0) this.fail('the object around the records is never closed.', CUT_SHORT);
    if (this.columns.size === 0 && this.path !== undefined) {
      const lists = [...this.outline.lists.keys()].filter(Boolean).slice(0, 10);
      const cure = lists.length > 0 ? `Give records= one of: ${lists.join(', ')}` : 'Leave out records=.';
      throw new InputError({ file: this.file }, `it has no records under "${this.path}".`, cure);
    }
    if (this.columns.size === 0) throw new InputError({ file: this.file }, 'it has no records.', 'Export it again.');
    const sheet = this.rows.end();
    sheet.detected.encoding = encoding;
    if (this.path !== undefined) sheet.notes.push(`records=${JSON.stringify(this.path)}`);
    return sheet;
  }

  /** Passes what may stand between records. */
  private nextRecord(piece: string, from: number): number {
    for (let at = from; at < piece.length; at++) {
      const code = piece.charCodeAt(at);
      this.countLine(code);
      this.firstLine = this.line;
      if (code === OPEN_MAP) return at;
      if (code === (this.isInList ? CLOSE_LIST : OPEN_LIST)) this.isInList = !this.isInList;
      else if (code > SPACE && code !== COMMA && code !== BYTE_ORDER_MARK)
        this.fail(
          `${JSON.stringify(piece.slice(at, at + 20).split(/[\r\n]/)[0])} is not a record.`,
          'Write each event as an object, such as {"case": 1, "activity": "Pay"}.',
        );
    }
    return piece.length;
  }

  /** Passes all but the records in the list at the path. */
  private nextListed(piece: string, from: number): number {
    const start = this.outline.nextRecord(piece, from, this.path);
    for (let at = from; at < start; at++) this.countLine(piece.charCodeAt(at));
    this.firstLine = this.line;
    return start;
  }

  /** Where the open record ends, or else where the piece does. */
  private endOfRecord(piece: string, from: number): number {
    let { depth, isInText } = this;
    let at = from + Number(this.isEscaped);
    for (; at < piece.length; at++) {
      const code = piece.charCodeAt(at);
      if (code === QUOTE) isInText = !isInText;
      else if (isInText) {
        if (code === BACKSLASH) at++;
        else if (code === LF) this.fail('a quote is opened and not closed on its line.', CUT_SHORT);
      } else if (code === OPEN_MAP || code === OPEN_LIST) {
        if (++depth > MOST_DEPTH)
          this.fail(`the record nests more than ${MOST_DEPTH} deep.`, 'Look for a bracket that is never closed.');
      } else if (code === CLOSE_MAP || code === CLOSE_LIST) {
        if (--depth === 0) break;
      } else this.countLine(code);
    }
    this.depth = depth;
    this.isInText = isInText;
    this.isEscaped = at > piece.length;
    return Math.min(at + 1, piece.length);
  }

  private countLine(code: number): void {
    if (code === CR || (code === LF && !this.isAfterReturn)) this.line++;
    this.isAfterReturn = code === CR;
  }

  private add(text: string): void {
    const record = this.parsed(text);
    for (const key in record) {
      let index = this.columns.get(key);
      if (index === undefined) {
        index = this.rows.addColumn(key);
        this.columns.set(key, index);
      }
      this.rows.set(index, record[key]);
    }
    this.rows.endRow(this.firstLine);
  }

  private parsed(text: string): Record<string, unknown> {
    try {
      return parseLeniently(text, MAY_BE_ODD.test(text)) as Record<string, unknown>;
    } catch (error) {
      const problem = (error as Error).message.replace(/ in JSON at.*| is not valid JSON/s, '').replace(/\s+/g, ' ');
      return this.fail(`the record is not valid JSON: ${problem}.`, 'Mend it, or export the file again.');
    }
  }

  private fail(problem: string, cure: string): never {
    throw new InputError({ file: this.file, line: this.firstLine }, problem, cure);
  }
}
