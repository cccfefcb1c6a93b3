import type { InputFile } from 'sluice-pm/sdk';
import { namedRoles } from '../detection/header.js';
import { unguardFormula } from '../writing/formula.js';
import { separatorOf } from '../writing/write-csv.js';
import { CsvParser } from './csv-parser.js';
import { cutRowWarning } from './cut-row.js';
import { PlainRows } from './plain-rows.js';
import { AlignedParser, Decoration } from './printed-list.js';
import { readText, type TextReader } from './read-text.js';
import { Sheet } from './sheet.js';

export interface CsvOptions {
  separator?: string;
  encoding?: string;
  header?: number;
}

const SEPARATORS = [',', ';', '\t', '|'];
const LINE_ENDS = '\r\n\x1A';
const STEP_LENGTH = 1 << 11;
const HEAD_LENGTH = 1 << 15;

/** Reads delimited text. */
export function readCsv(file: InputFile, options: CsvOptions, warn: (message: string) => void): Promise<Sheet> {
  return readText(file, options.encoding, warn, () => new Reading(file.name, options));
}

/** One attempt at a file: it holds back the first text until that has shown the separator. */
class Reading implements TextReader<Sheet> {
  private readonly sheet: Sheet;
  private head = '';
  private parser?: CsvParser | AlignedParser;
  private plainRows?: PlainRows;
  private decoration?: Decoration;
  private unended = false;
  private line = 0;

  constructor(
    private readonly file: string,
    private readonly options: CsvOptions,
  ) {
    this.sheet = new Sheet(file, options.header);
  }

  write(piece: string): void {
    if (piece !== '') this.unended = !LINE_ENDS.includes(piece[piece.length - 1]);
    if (this.parser) this.parse(this.parser, piece);
    else this.head += piece;
    if (!this.parser && this.head.length >= HEAD_LENGTH) this.begin();
  }

  writeBytes(piece: Buffer): boolean {
    if (!this.plainRows) return false;
    this.unended = !LINE_ENDS.includes(String.fromCharCode(piece[piece.length - 1]));
    this.plainRows.writeBytes(piece);
    return true;
  }

  end(encoding: string): Sheet {
    this.sheet.detected.encoding = encoding;
    (this.parser ?? this.begin()).end();
    this.sheet.end();
    this.sheet.notes.push(...(this.decoration?.notes() ?? []));
    this.sheet.cutWarning = cutRowWarning(this.sheet, this.unended);
    return this.sheet;
  }

  linesSoFar(): number {
    if (this.parser instanceof CsvParser) return this.parser.line;
    return this.parser ? this.line + 1 : this.head.split(/\r\n?|\n/).length;
  }

  private begin(): CsvParser | AlignedParser {
    // Excel takes the separator from a first line such as sep=;
    const [directive = '', declared] = /^\uFEFF*(?:"?sep=(.)"?[,;\t]*(?=[\r\n]))?/i.exec(this.head) ?? [];
    const text = this.head.slice(directive.length);
    const { separator: asked } = this.options;
    const separator =
      asked === undefined ? (declared ?? findSeparator(text.slice(0, HEAD_LENGTH))) : separatorOf(asked);
    this.sheet.detected.separator = separator === '\t' ? 'tab' : separator;
    this.sheet.prefersComma = separator === ';';
    const decoration = new Decoration(separator);
    this.decoration = decoration;
    const onRow = (cells: string[], line: number, breaks: number): void => {
      if (breaks > 0) this.suspectQuote(cells, line, separator);
      for (let index = 0; index < cells.length; index++) cells[index] = unguardFormula(cells[index]);
      this.line = line;
      if (!decoration.covers(cells, line)) this.sheet.add(cells, line);
    };
    const aligned =
      asked === undefined && !/[,;\t|]/.test(text.split('\n', 1)[0]) ? AlignedParser.for(text, onRow) : undefined;
    this.parser = aligned ?? new CsvParser(this.file, separator, onRow);
    this.parse(this.parser, text);
    return this.parser;
  }

  /** Goes in small steps until the columns are known, and then the quick way. */
  private parse(parser: CsvParser | AlignedParser, text: string): void {
    let at = 0;
    for (let end = 0; at < text.length && this.sheet.columns.length === 0; at = end) {
      end = text.indexOf('\n', at + STEP_LENGTH) + 1 || text.length;
      parser.write(text.slice(at, end));
    }
    if (parser instanceof CsvParser) this.plainRows ??= PlainRows.for(this.sheet, parser);
    (this.plainRows ?? parser).write(text.slice(at));
  }

  /** A stray quote, as in 5" nails, makes one cell of all the rows up to the next. */
  private suspectQuote(cells: readonly string[], line: number, separator: string): void {
    const isRow = (text: string) => text.split(separator).length === cells.length;
    const swallows = (cell: string) =>
      cell
        .split(/\r\n?|\n/)
        .slice(1)
        .some(isRow);
    const { warnings } = this.sheet;
    if (warnings.length === 0 && cells.length > 2 && cells.some(swallows))
      warnings.push(`a quoted cell on line ${line} holds lines that look like rows. If they are, close its quote.`);
  }
}

/** The separator that reveals the names of a log's columns, or else cuts the most rows into equally many cells. */
function findSeparator(head: string): string {
  const present = SEPARATORS.filter((separator) => head.includes(separator));
  if (present.length === 1) return present[0];
  const scored = present.map((separator) => {
    const rows: string[][] = [];
    try {
      new CsvParser('', separator, (cells) => rows.push([...cells])).write(`${head}\n`);
    } catch {
      // The rows up to a fault are still evidence, and the real reading reports it.
    }
    const counts = new Map<number, number>();
    for (const { length } of rows) if (length > 1) counts.set(length, (counts.get(length) ?? 0) + 1);
    const [width, alike] = [...counts].sort((a, b) => b[1] - a[1])[0] ?? [0, 0];
    const named = Math.max(0, ...rows.slice(0, 30).map((cells) => (cells.length > 1 ? namedRoles(cells) : 0)));
    return { separator, named: named > 1 ? named : 0, alike, width };
  });
  return scored.sort((a, b) => b.named - a.named || b.alike - a.alike || b.width - a.width)[0]?.separator ?? ',';
}
