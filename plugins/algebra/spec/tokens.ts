import { describePlace, didYouMean, SluiceError, UsageError } from 'sluice-pm/sdk';

/** Where a token stands: in a file, or in the text of a parameter. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly isParameter?: boolean;
}

export interface Token extends Place {
  /** Empty at the end. */
  readonly text: string;
}

export function errorAt({ file, line, column, isParameter }: Place, problem: string): SluiceError {
  if (isParameter) return new UsageError(`${file}, column ${column}: ${problem}`);
  return new SluiceError(`${describePlace({ file, line, column })}: ${problem}`);
}

const SKIPPED = /(?:\s+|\/\/[^\r\n]*|\/\*[\s\S]*?\*\/)/y;
const TOKEN = /\$?[\p{L}\p{N}_][\p{L}\p{M}\p{N}_]*|"[^"\r\n]*"|=>|->|!=|[\s\S]/uy;
const NAME = /^[\p{L}\p{N}_]/u;
const KEYWORDS = 'import Adt Interface Sorts Generators Operations Body Axioms Variables Net Places Transitions'.split(
  ' ',
);

/** The tokens of a text, read from the front. */
export class Tokens {
  private readonly all: Token[] = [];
  private at = 0;

  constructor(text: string, file: string, isParameter = false) {
    let [line, lineStart] = [1, 0];
    for (let index = 0; ; ) {
      SKIPPED.lastIndex = TOKEN.lastIndex = index;
      const skipped = SKIPPED.exec(text)?.[0];
      const token = skipped ?? TOKEN.exec(text)?.[0] ?? '';
      const place = { file, line, column: index - lineStart + 1, isParameter };
      if (!skipped && text.startsWith('/*', index))
        throw errorAt(place, 'this comment is never closed. End it with */.');
      if (!skipped) this.all.push({ ...place, text: token });
      if (!token) return;
      for (const end of skipped?.matchAll(/\r\n?|\n/g) ?? [])
        [line, lineStart] = [line + 1, index + end.index + end[0].length];
      index += token.length;
    }
  }

  peek(ahead = 0): Token {
    return this.all[Math.min(this.at + ahead, this.all.length - 1)];
  }

  next(): Token {
    return this.all[Math.min(this.at++, this.all.length - 1)];
  }

  /** Takes the next token if it is this one. */
  take(text: string): boolean {
    return this.peek().text === text && this.next() !== undefined;
  }

  expect(text: string, expected = `"${text}"`): void {
    if (!this.take(text)) throw this.unexpected(expected);
  }

  get isAtName(): boolean {
    return NAME.test(this.peek().text) && !KEYWORDS.includes(this.peek().text);
  }

  name(what: string): Token {
    if (!this.isAtName) throw this.unexpected(what);
    return this.next();
  }

  /** One or more items, parted by a separator. */
  list<T>(item: () => T, separator = ','): T[] {
    const items = [item()];
    while (this.take(separator)) items.push(item());
    return items;
  }

  unexpected(expected: string): SluiceError {
    const token = this.peek();
    const before = this.all[this.at - 1];
    // A misspelt heading passes for the start of a declaration, and shows only at the next token.
    const isAlone =
      before &&
      !KEYWORDS.includes(before.text) &&
      before.line !== token.line &&
      this.all[this.at - 2]?.line !== before.line;
    const word = isAlone ? before : token;
    const heading = KEYWORDS.includes(word.text) || word.text.length < 4 ? '' : didYouMean(word.text, KEYWORDS);
    if (heading && isAlone) return errorAt(word, `"${word.text}" is no heading.${heading}`);
    // A missing end is shown where it belongs, not on the next line.
    const isMissingEnd = expected.includes('";"') && before && before.line !== token.line;
    const place = isMissingEnd ? { ...before, column: before.column + before.text.length } : token;
    const found = token.text ? JSON.stringify(token.text.slice(0, 40)) : 'the end';
    return errorAt(place, `expected ${expected}, but found ${found}.${heading}`);
  }
}
