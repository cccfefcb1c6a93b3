// Parses conditions such as `amount > 500 and duration > 4h`, by precedence climbing. Nothing is run as JavaScript.
import { parseTimestamp, UsageError } from 'sluice-pm/sdk';

/**
 * A parsed expression. `at` is its place in the text, from 0. An operator is a call named `and`, `<=`, `in` and so on,
 * and arithmetic is a chain. Both hold any number of terms, so only brackets make the tree deep.
 */
export type Expression = {
  readonly at: number;
} & ( // `digits` is how a value was written, which is what it stands for where it is compared with text for equality.
  | { readonly kind: 'literal'; readonly value: number | string | boolean | Date; readonly digits?: string }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'call'; readonly name: string; readonly args: readonly Expression[] }
  | { readonly kind: 'chain'; readonly first: Expression; readonly links: readonly Link[] }
);

/** One step of a chain, such as the `- b` of `a - b + c`. */
export interface Link {
  readonly name: string;
  readonly at: number;
  readonly term: Expression;
}

export const MAX_DEPTH = 100;
const MAX_CHARACTERS = 100_000;
const SECONDS: Readonly<Record<string, number>> = { ms: 0.001, s: 1, min: 60, h: 3600, d: 86_400, w: 604_800 };
const SYNONYMS: Readonly<Record<string, string>> = { '==': '=', '<>': '!=', '&&': 'and', '||': 'or', '!': 'not' };
const LEVELS = [['or'], ['and'], ['not'], ['=', '!=', '<', '<=', '>', '>=', 'in'], ['+', '-'], ['*', '/', '%']];
const NOT = 2;
const COMPARISON = 3;
const TOKEN =
  /(?<date>\d{4}-\d\d-\d\d(?:T[\d:.]+(?:Z|[+-]\d\d:\d\d)?)?)|(?<duration>(?:\d+(?:\.\d+)?(?:ms|min|[shdw]))+\b)|(?<number>(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?\b)|(?<quoted>'(?:[^']|'')*'|"(?:[^"]|"")*"|`(?:[^`]|``)*`)|(?<word>[\p{L}_][\p{L}\p{N}_:.]*)|(?<sign>[<>=!]=|<>|&&|\|\||[-+*/%<>=!(),])/uy;

type Token = Expression | { readonly kind: 'sign' | 'end'; readonly name: string; readonly at: number };

/** An error that shows the text, with a mark under the place. */
export function mistake(text: string, at: number, problem: string): UsageError {
  const from = Math.max(0, at - 60);
  const shown = text.slice(from, at + 40).replace(/\s/g, ' ');
  return new UsageError(`At character ${at + 1}: ${problem}\n  ${shown}\n  ${' '.repeat(at - from)}^`);
}

/** Parses an expression, or throws an error that shows the place of the mistake. */
export function parseExpression(text: string): Expression {
  if (text.length > MAX_CHARACTERS)
    throw new UsageError('An expression may have 100,000 characters.\nStore a part of it with derive.');
  return new Parser(text).whole();
}

function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; at < text.length; ) {
    TOKEN.lastIndex = at;
    const match = TOKEN.exec(text);
    if (match) tokens.push(tokenOf(match, text));
    else if (/['"`]/.test(text[at])) throw mistake(text, at, 'this quote is never closed.');
    else if (/\d/.test(text[at]))
      throw mistake(text, at, 'this is no number, and no duration such as 90min, 4h or 30d.');
    else if (/\S/.test(text[at])) throw mistake(text, at, `"${text[at]}" has no meaning here. Put text in quotes.`);
    at += match?.[0].length ?? 1;
  }
  return [...tokens, { kind: 'end', name: '', at: text.length }];
}

function tokenOf({ 0: written, groups = {}, index: at }: RegExpExecArray, text: string): Token {
  const literal = (value: number | string | boolean | Date): Token => ({ kind: 'literal', value, at });
  // The digits of an id, such as 007, say more than its number does.
  if (/^\d+$/.test(written)) return { kind: 'literal', value: Number(written), digits: written, at };
  if (groups.number) return literal(Number(written));
  if (groups.date) {
    const stamp = parseTimestamp(written);
    if (!stamp) throw mistake(text, at, `${written} is no date.`);
    return literal(new Date(stamp.time));
  }
  if (groups.duration)
    return literal(
      [...written.matchAll(/([\d.]+)([a-z]+)/g)].reduce((sum, [, n, unit]) => sum + Number(n) * SECONDS[unit], 0),
    );
  if (groups.quoted) {
    const [quote] = written;
    const inner = written.slice(1, -1).replaceAll(quote + quote, quote);
    return quote === '`' ? { kind: 'name', name: inner, at } : literal(inner);
  }
  const word = written.toLowerCase();
  if (word === 'true' || word === 'false') return literal(word === 'true');
  if (groups.sign) return { kind: 'sign', name: SYNONYMS[word] ?? word, at };
  return LEVELS.flat().includes(word) ? { kind: 'sign', name: word, at } : { kind: 'name', name: written, at };
}

class Parser {
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;

  constructor(private readonly text: string) {
    this.tokens = tokensOf(text);
  }

  whole(): Expression {
    const expression = this.level(0);
    if (this.next.kind === 'end') return expression;
    throw this.expected(
      'an operator such as and, or, = or >',
      ' Put text in quotes, and a name with spaces in `backticks`.',
    );
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private take(...signs: string[]): { name: string; at: number } | undefined {
    const token = this.next;
    if (token.kind !== 'sign' || !signs.includes(token.name)) return undefined;
    this.position++;
    return token;
  }

  private expected(what: string, cure = ''): UsageError {
    return mistake(this.text, this.next.at, `expected ${what}.${cure}`);
  }

  private deeper(parse: () => Expression): Expression {
    if (++this.depth > MAX_DEPTH) throw mistake(this.text, this.next.at, `it nests more than ${MAX_DEPTH} deep.`);
    const expression = parse();
    this.depth--;
    return expression;
  }

  private level(level: number): Expression {
    if (level === LEVELS.length) return this.deeper(() => this.operand());
    if (level === NOT) {
      const not = this.take('not');
      return not ? call(not, [this.deeper(() => this.level(NOT))]) : this.level(level + 1);
    }
    const first = this.level(level + 1);
    if (level === COMPARISON) return this.comparison(first);
    const links: Link[] = [];
    for (let sign = this.take(...LEVELS[level]); sign; sign = this.take(...LEVELS[level]))
      links.push({ name: sign.name, at: sign.at, term: this.level(level + 1) });
    const last = links.at(-1);
    if (!last) return first;
    return level < NOT
      ? call(last, [first, ...links.map(({ term }) => term)])
      : { kind: 'chain', first, links, at: last.at };
  }

  private comparison(left: Expression): Expression {
    const not = this.take('not');
    const sign = not ? this.take('in') : this.take(...LEVELS[COMPARISON]);
    if (!sign && not) throw this.expected('"in"');
    if (!sign) return left;
    if (sign.name !== 'in') return call(sign, [left, this.level(COMPARISON + 1)]);
    if (!this.take('(')) throw this.expected("a list such as ('a', 'b')");
    const test = call(sign, [left, ...this.list()]);
    return not ? call(not, [test]) : test;
  }

  private operand(): Expression {
    const minus = this.take('-');
    if (minus) return call(minus, [{ kind: 'literal', value: 0, at: minus.at }, this.level(LEVELS.length)]);
    if (this.take('(')) {
      const inner = this.level(0);
      if (!this.take(')')) throw this.expected('")"');
      return inner;
    }
    const token = this.next;
    if (token.kind !== 'literal' && token.kind !== 'name') throw this.expected('a value or a name');
    this.position++;
    return token.kind === 'name' && this.take('(') ? call(token, this.list()) : token;
  }

  /** After its opening bracket. */
  private list(): Expression[] {
    if (this.take(')')) return [];
    const items = [this.level(0)];
    while (this.take(',')) items.push(this.level(0));
    if (!this.take(')')) throw this.expected('"," or ")"');
    return items;
  }
}

function call({ name, at }: { name: string; at: number }, args: readonly Expression[]): Expression {
  return { kind: 'call', name, args, at };
}
