// Parses the conditions of MP-Declare, such as `A.cost >= 40 and T.org:group is not doctor`. Names and values need no
// quotes and may have spaces and hyphens, so each is read up to whatever can only be an operator.
import { type Expression, MAX_DEPTH } from 'sluice-pm/plugins/expressions';
import { SluiceError } from 'sluice-pm/sdk';
import {
  arithmetic,
  attribute,
  type Comparison,
  comparison,
  isEquality,
  junction,
  literal,
  negated,
} from './condition-tree.js';

const sticky = (source: string) => new RegExp(source, 'iys');
const word = (source: string) => sticky(String.raw`(?:${source})(?![^\s()"'])`);
const QUOTED = `"[^"]*"|'[^']*'`;
const NUMBER = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?`;
// Some tools call the target B.
const EVENT = String.raw`[ATB]\.(?=\S)`;

/** What ends a value after `is`, one in a list, and one beside a sign. */
const AFTER_VALUE = String.raw`$|\)|\s(?:and|or)(?![^\s(])`;
const AFTER_ITEM = '$|[,)]';
const AFTER_OPERAND = String.raw`${AFTER_VALUE}|[<>=]|!=|\s(?:is|in|not)(?![^\s("'])|\s[-+*/](?![^\s(])`;
/** After a name or a number, a sign needs no spaces if a number, an attribute or a bracket follows it. */
const AFTER_TERM = String.raw`${AFTER_OPERAND}|[-+*/]\s*[-+]?(?:\.?\d|\(|${EVENT})|\*`;

const phraseUpTo = (end: string) =>
  sticky(String.raw`(?:${QUOTED})(?=\s*(?:${end}))|(?!${end}|(?:and|or)[\s(])(?:\([^()]*\)|.)+?(?=${end})`);
const VALUE = phraseUpTo(AFTER_VALUE);
const ITEM = phraseUpTo(AFTER_ITEM);
const TEXT = phraseUpTo(AFTER_OPERAND);
const KEY = phraseUpTo(AFTER_TERM);
const END_OF_TERM = sticky(String.raw`\s*(?:${AFTER_TERM})`);
const NUMBER_TERM = sticky(String.raw`[-+]?${NUMBER}(?=\s*(?:${AFTER_TERM}))`);
const PREFIX = sticky(EVENT);
/** These look like sums, and are not: a date, and after `=` a code such as 12-345. */
const DATE = sticky(String.raw`\d{4}-\d\d(?:-\d\d|(?![^\s)]))|\d\d?([-/])\d\d?\1\d\d|\d{4}/\d\d?/\d`);
const CODE = sticky(String.raw`\d[\d.]*(?:[-+/]\d[\w.:]*)+(?![^\s)])`);

const WORDS = {
  and: word('and'),
  or: word('or'),
  not: word('not'),
  is: word('is'),
  truth: word('true|false'),
  pairing: word('same|different'),
};
const SIGNS = { sum: sticky('[-+]'), product: sticky('[*/]'), comparison: sticky('[<>!=]=|<>|[<>=]') };
const SYNONYMS: Readonly<Record<string, Comparison>> = { '==': '=', '<>': '!=' };
const UNARY_MINUS = sticky(String.raw`-(?=\s*(?:\(|${EVENT}))`);
const OPENING = sticky(String.raw`\(`);
const CLOSING = sticky(String.raw`\)`);
const COMMA = sticky(',');
const LIST = sticky(String.raw`in\s*\(`);
const END_OF_CONDITION = sticky(String.raw`\s*(?:$|\)|(?:and|or)(?![^\s(]))`);
const BRACKET_OR_QUOTED = new RegExp(String.raw`(?<![\p{L}\p{N}])(?:${QUOTED})|[()]`, 'gu');

/**
 * Throws a `SluiceError` that says what is wrong; the caller knows where. The `keys` of a log settle what the text
 * leaves open: `A.ICD-10` is a difference unless "ICD-10" is among them.
 */
export function parseCondition(text: string, keys: readonly string[] = []): Expression {
  return new Parser(text, keys).whole();
}

class Parser {
  private at = 0;
  private depth = 0;
  /** How many attributes the current comparison has so far, and whether one had a small letter before it. */
  private attributes = 0;
  private isLowerCase = false;

  constructor(
    private readonly text: string,
    private readonly keys: readonly string[],
  ) {}

  whole(): Expression {
    const condition = this.joined('or');
    if (this.text.slice(this.at).trim()) this.fail('"and" or "or"');
    return condition;
  }

  private joined(name: 'and' | 'or'): Expression {
    const parts: Expression[] = [];
    do parts.push(name === 'or' ? this.joined('and') : this.factor());
    while (this.take(WORDS[name]));
    return junction(name, parts);
  }

  private factor(): Expression {
    if (this.take(WORDS.not)) return negated(this.deeper(() => this.factor()));
    const truth = this.take(WORDS.truth);
    if (truth) return junction(truth.toLowerCase() === 'true' ? 'and' : 'or', []);
    if (this.opensCondition()) return this.bracketed(() => this.joined('or'));
    const pairing = this.take(WORDS.pairing);
    if (!pairing) return this.comparison();
    const key = this.phrase(VALUE);
    const name = pairing.toLowerCase() === 'same' ? '=' : '!=';
    return comparison(name, attribute({ of: 'A', key }), attribute({ of: 'T', key }));
  }

  /** Brackets hold a condition unless an operator follows them, as in `(A.x + 1) * 2 > 5`. */
  private opensCondition(): boolean {
    if (!this.peek(OPENING)) return false;
    let open = 0;
    BRACKET_OR_QUOTED.lastIndex = this.at;
    for (let found = BRACKET_OR_QUOTED.exec(this.text); found; found = BRACKET_OR_QUOTED.exec(this.text)) {
      open += Number(found[0] === '(') - Number(found[0] === ')');
      if (open === 0) return this.matchAt(END_OF_CONDITION, found.index + 1) !== undefined;
    }
    return true;
  }

  private comparison(): Expression {
    const start = this.at;
    this.attributes = 0;
    this.isLowerCase = false;
    const condition = this.compared(this.side());
    if (this.attributes > 0) return condition;
    this.at = start;
    return this.fail('an attribute with A. or T. before it');
  }

  private compared(left: Expression): Expression {
    const sign = this.take(SIGNS.comparison);
    if (sign) {
      const name = SYNONYMS[sign] ?? sign;
      const isText = isEquality(name) && (this.peek(CODE) || (this.peek(PREFIX) && !this.startsAttribute()));
      return comparison(name, left, isText ? literal(this.phrase(TEXT)) : this.side());
    }
    const is = this.take(WORDS.is);
    const name = this.take(WORDS.not) ? '!=' : '=';
    if (this.take(LIST)) {
      const parts: Expression[] = [];
      do parts.push(comparison(name, left, this.item()));
      while (this.take(COMMA));
      return this.closed(junction(name === '=' ? 'or' : 'and', parts));
    }
    if (!is) this.fail('"is", "in (…)" or a comparison such as >=');
    return comparison(name, left, this.startsAttribute() ? this.sum() : literal(this.phrase(VALUE)));
  }

  private item(): Expression {
    return this.startsAttribute() ? this.attribute(ITEM) : literal(this.phrase(ITEM));
  }

  /** Where a text may stand as well. In `A.user is a.smith` it is one, unless the log has an attribute "smith". */
  private startsAttribute(): boolean {
    const prefix = this.peek(PREFIX);
    if (!prefix) return false;
    const isOwnStyle = prefix === prefix.toUpperCase() || this.isLowerCase || this.attributes === 0;
    return isOwnStyle || this.keyAt(this.at + prefix.length) !== undefined;
  }

  private side(): Expression {
    return this.peek(DATE) ? this.sum(literal(this.phrase(TEXT))) : this.sum();
  }

  private sum(first = this.term()): Expression {
    const product = (start: Expression) => this.chain(start, SIGNS.product, () => this.term());
    return this.chain(product(first), SIGNS.sum, () => product(this.term()));
  }

  private chain(first: Expression, signs: RegExp, next: () => Expression): Expression {
    const links: { name: string; term: Expression }[] = [];
    for (let name = this.take(signs); name; name = this.take(signs)) links.push({ name, term: next() });
    return arithmetic(first, links);
  }

  private term(): Expression {
    if (this.peek(OPENING)) return this.bracketed(() => this.side());
    if (this.take(UNARY_MINUS)) return arithmetic(literal('0'), [{ name: '-', term: this.term() }]);
    if (this.peek(PREFIX)) return this.attribute(KEY);
    return literal(this.take(NUMBER_TERM) ?? this.phrase(TEXT));
  }

  private attribute(pattern: RegExp): Expression {
    const prefix = this.take(PREFIX) ?? '';
    this.attributes++;
    this.isLowerCase ||= prefix !== prefix.toUpperCase();
    const known = this.keyAt(this.at);
    this.at += known?.length ?? 0;
    return attribute({ of: /a/i.test(prefix) ? 'A' : 'T', key: known ?? this.phrase(pattern) });
  }

  /** The longest of the log's keys that stands here as a whole term. */
  private keyAt(at: number): string | undefined {
    const ends = (end: number) => this.text[end] === ',' || this.matchAt(END_OF_TERM, end) !== undefined;
    return this.keys
      .filter((key) => this.text.startsWith(key, at) && ends(at + key.length))
      .sort((a, b) => b.length - a.length)[0];
  }

  private phrase(pattern: RegExp): string {
    const text = (this.take(pattern) ?? this.fail('a value')).trim();
    return /^(["']).*\1$/s.test(text) ? text.slice(1, -1) : text;
  }

  private bracketed(parse: () => Expression): Expression {
    this.take(OPENING);
    return this.closed(this.deeper(parse));
  }

  private closed(inner: Expression): Expression {
    return this.take(CLOSING) ? inner : this.fail('")"');
  }

  private deeper(parse: () => Expression): Expression {
    if (++this.depth > MAX_DEPTH)
      throw new SluiceError(`a condition nests more than ${MAX_DEPTH} deep, which is the limit.`);
    const inner = parse();
    this.depth--;
    return inner;
  }

  private matchAt(pattern: RegExp, at: number): string | undefined {
    pattern.lastIndex = at;
    return pattern.exec(this.text)?.[0];
  }

  private peek(pattern: RegExp): string | undefined {
    while (/\s/.test(this.text[this.at] ?? '')) this.at++;
    return this.matchAt(pattern, this.at);
  }

  private take(pattern: RegExp): string | undefined {
    const found = this.peek(pattern);
    this.at += found?.length ?? 0;
    return found;
  }

  private fail(wanted: string): never {
    const [found] = this.text.slice(this.at).trim().split(/\s/, 1);
    const shown = this.text.length > 200 ? `…${this.text.slice(Math.max(0, this.at - 60), this.at + 40)}…` : this.text;
    throw new SluiceError(
      `the condition "${shown}" needs ${wanted} ${found ? `where it has "${found.slice(0, 40)}"` : 'at its end'}.`,
    );
  }
}
