// A text with a trace on each line: `a b c`, `a,b,c`, `abc`, or as textbooks write it, `<a,b,c>^3`.
import { type Context, type EventLog, InputError, type InputFile, Keys, LogBuilder } from 'sluice-pm/sdk';
import { separatorOf } from '../writing/write-csv.js';
import { CsvParser, MAX_ROW_LENGTH } from './csv-parser.js';
import { readText, type TextReader } from './read-text.js';

export interface TraceOptions {
  separator?: string;
  encoding?: string;
}

const BRACKETED = /^[<⟨〈](.*)[>⟩〉](?:\s*\^\s*(\d+))?,?$/s;
const SEPARATORS = { tab: '\t', semicolon: ';', comma: ',', pipe: '|', space: ' ' };
const HEAD_LENGTH = 1 << 16;
const MOST_REPEATED_EVENTS = 10_000_000;

/** Cases are named from 1. Blank lines, and those that start with #, are passed over. */
export function readTraces(file: InputFile, options: TraceOptions, context: Context): Promise<EventLog> {
  return readText(file, options.encoding, context.warn, () => new TraceReader(file.name, options.separator, context));
}

class TraceReader implements TextReader<EventLog> {
  private readonly builder = new LogBuilder();
  private rest = '';
  private line = 0;
  private repeatedEvents = 0;
  private split?: (text: string) => string[];

  constructor(
    private readonly file: string,
    private readonly separator: string | undefined,
    private readonly context: Pick<Context, 'note' | 'checkpoint'>,
  ) {}

  linesSoFar(): number {
    return this.line + this.rest.split(/\r\n?|\n/).length;
  }

  write(piece: string): void {
    this.rest += piece;
    if (this.rest.length >= HEAD_LENGTH && /[\r\n]/.test(piece)) {
      // A carriage return at the very end may yet get its line feed.
      const lines = this.rest.split(/\r\n|\r(?!$)|\n/);
      this.rest = lines.pop() ?? '';
      this.addLines(lines);
    }
    if (this.rest.length <= MAX_ROW_LENGTH) return;
    const problem = `the line is longer than ${MAX_ROW_LENGTH >> 20} million characters, which is the limit.`;
    throw new InputError({ file: this.file, line: this.line + 1 }, problem, 'Put each trace on a line of its own.');
  }

  end(): EventLog {
    // DOS tools end a file with Ctrl-Z.
    this.addLines((this.rest.endsWith('\x1A') ? this.rest.slice(0, -1) : this.rest).split(/\r\n?|\n/));
    if (this.builder.cases.length === 0)
      throw new InputError({ file: this.file }, 'it has no traces.', 'Write one on each line, such as a,b,c.');
    return this.builder.finish();
  }

  private addLines(lines: readonly string[]): void {
    const traces = lines.map((line) => {
      const text = line.trim();
      const [, inner, count = 1] = BRACKETED.exec(text) ?? [];
      return { text: inner?.trim() ?? text, count: text === '' || text[0] === '#' ? 0 : Number(count) };
    });
    const texts = traces.filter(({ count }) => count > 0).map(({ text }) => text);
    if (texts.length > 0) this.split ??= this.splitterFor(texts);
    for (const { text, count } of traces) {
      this.line++;
      if (this.split && count > 0) this.add(this.split(text), count);
    }
  }

  private add(activities: readonly string[], count: number): void {
    this.repeatedEvents += (count - 1) * Math.max(1, activities.length);
    if (this.repeatedEvents > MOST_REPEATED_EVENTS) {
      const problem = `the repeats come to more than ${MOST_REPEATED_EVENTS / 1e6} million events, which is the limit.`;
      throw new InputError({ file: this.file, line: this.line }, problem, 'Make the numbers behind ^ smaller.');
    }
    const { builder } = this;
    const [name, id] = [builder.events.writer(Keys.name), builder.cases.writer(Keys.name)];
    const codes = activities.map((activity) => name.codeOf(activity));
    for (let copy = 0; copy < count; copy++) {
      this.context.checkpoint();
      for (const code of codes) {
        name.coded(code);
        builder.endEvent();
      }
      id.string(String(builder.cases.length + 1));
      builder.endCase();
    }
  }

  private splitterFor(texts: readonly string[]): (text: string) => string[] {
    const name = this.separator ?? findSeparator(texts);
    if (this.separator === undefined)
      this.context.note(`${this.file}: separator=${name}${name === 'none' ? ', so each letter is an activity' : ''}.`);
    if (name === 'none') return (text) => [...text.normalize()].filter((letter) => letter.trim() !== '');
    let activities: string[] = [];
    const parser = new CsvParser(this.file, separatorOf(name), (cells) => {
      activities = cells.filter((cell) => cell !== '');
    });
    return (text) => {
      parser.line = this.line;
      parser.write(`${text}\n`);
      parser.end();
      return activities;
    };
  }
}

/** The mark that the most lines have outside quotes. Spaces separate only where no other mark does. */
function findSeparator(texts: readonly string[]): string {
  const bare = texts.map((text) => text.replace(/"[^"]*"/g, ''));
  const [best] = Object.entries(SEPARATORS)
    .map(([name, mark]) => ({ name, lines: bare.filter((text) => text.includes(mark)).length }))
    .filter(({ lines }) => lines > 0)
    .sort((a, b) => Number(a.name === 'space') - Number(b.name === 'space') || b.lines - a.lines);
  return best?.name ?? (texts.some((text) => text.includes('"')) ? 'comma' : 'none');
}
