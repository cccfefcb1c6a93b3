// Parses the conditions of MP-Declare, such as `A.cost >= 40 and T.org:group is not doctor`, into a tree.
import { SluiceError } from 'sluice-pm/sdk';

export type Comparison = '=' | '!=' | '<' | '<=' | '>' | '>=';
export type Arithmetic = '+' | '-' | '*' | '/';

export type Operand =
  | { readonly kind: 'attribute'; readonly of: 'activation' | 'target'; readonly key: string }
  | { readonly kind: 'literal'; readonly text: string }
  | { readonly kind: Arithmetic; readonly left: Operand; readonly right: Operand };

export type Condition =
  | { readonly kind: 'and' | 'or'; readonly parts: readonly Condition[] }
  | { readonly kind: 'not'; readonly part: Condition }
  | { readonly kind: Comparison; readonly left: Operand; readonly right: Operand };

interface Token {
  readonly text: string;
  readonly at: number;
}

const TOKEN = /"[^"]*"|'[^']*'|[<>!=]=|<>|[()<>=,]|[^\s()<>=,!]+|!/g;
const SYMBOLS = new Map<string, Comparison>([
  ...(['=', '!=', '<', '<=', '>', '>='] as const).map((symbol) => [symbol, symbol] as const),
  ['==', '='],
  ['<>', '!='],
]);
const ENDS_VALUE = ['and', 'or', ')'];
const ENDS_OPERAND = [...ENDS_VALUE, '(', 'is', 'in', 'not', '+', '-', '*', '/', ...SYMBOLS.keys()];
const MOST_TOKENS = 2000;

/** Throws a `SluiceError` that says what is wrong; the caller knows where. */
export function parseCondition(text: string): Condition {
  return new Parser(text).whole();
}

/** The attributes that a condition reads. */
export function attributesIn(node: Condition | Operand): (Operand & { kind: 'attribute' })[] {
  if (node.kind === 'attribute') return [node];
  if ('parts' in node) return node.parts.flatMap(attributesIn);
  if ('part' in node) return attributesIn(node.part);
  return 'left' in node ? [node.left, node.right].flatMap(attributesIn) : [];
}

class Parser {
  private readonly tokens: Token[];
  private at = 0;

  constructor(private readonly text: string) {
    this.tokens = Array.from(text.matchAll(TOKEN), (match) => ({ text: match[0], at: match.index }));
    if (this.tokens.length > MOST_TOKENS)
      throw new SluiceError('a condition has over 2,000 words, which is the limit.');
  }

  whole(): Condition {
    const condition = this.joined('or');
    if (this.at < this.tokens.length) this.fail('"and" or "or"');
    return condition;
  }

  private joined(kind: 'and' | 'or'): Condition {
    const parts: Condition[] = [];
    do parts.push(kind === 'or' ? this.joined('and') : this.factor());
    while (this.take(kind));
    return parts.length === 1 ? parts[0] : { kind, parts };
  }

  private factor(): Condition {
    if (this.take('not')) return { kind: 'not', part: this.factor() };
    if (this.take('true')) return { kind: 'and', parts: [] };
    if (this.take('false')) return { kind: 'or', parts: [] };
    if (this.take('(')) return this.closed(this.joined('or'));
    const kind = this.take('same') ? '=' : this.take('different') ? '!=' : undefined;
    if (!kind) return this.comparison();
    const key = unquoted(this.phrase(ENDS_VALUE));
    return {
      kind,
      left: { kind: 'attribute', of: 'activation', key },
      right: { kind: 'attribute', of: 'target', key },
    };
  }

  private comparison(): Condition {
    const start = this.at;
    const condition = this.compared(this.sum());
    if (attributesIn(condition).length > 0) return condition;
    this.at = start;
    return this.fail('an attribute with A. or T. before it');
  }

  private compared(left: Operand): Condition {
    const symbol = SYMBOLS.get(this.peek());
    if (symbol) {
      this.at++;
      return { kind: symbol, left, right: this.sum() };
    }
    const [is, not] = [this.take('is'), this.take('not')];
    const equals = (text: string): Condition => ({ kind: not ? '!=' : '=', left, right: operandOf(text) });
    if (this.peek() === 'in' && this.peek(1) === '(') {
      this.at += 2;
      const parts: Condition[] = [];
      do parts.push(equals(this.phrase([',', ')'])));
      while (this.take(','));
      return this.closed({ kind: not ? 'and' : 'or', parts });
    }
    return is ? equals(this.phrase(ENDS_VALUE)) : this.fail('"is", "in (…)" or a comparison such as >=');
  }

  private sum(): Operand {
    return this.chain(['+', '-'], () => this.chain(['*', '/'], () => operandOf(this.phrase(ENDS_OPERAND))));
  }

  private chain(signs: readonly Arithmetic[], operand: () => Operand): Operand {
    for (let left = operand(); ; ) {
      const kind = signs.find((sign) => this.take(sign));
      if (!kind) return left;
      left = { kind, left, right: operand() };
    }
  }

  /** The text up to one of these words. Names and values may have spaces, and need no quotes. */
  private phrase(ends: readonly string[]): string {
    const first = this.at;
    while (this.at < this.tokens.length && !ends.includes(this.peek())) this.at++;
    if (this.at === first) this.fail('a value');
    return this.text.slice(this.tokens[first].at, this.tokens[this.at]?.at).trim();
  }

  private closed(condition: Condition): Condition {
    return this.take(')') ? condition : this.fail('")"');
  }

  private peek(ahead = 0): string {
    return this.tokens[this.at + ahead]?.text.toLowerCase() ?? '';
  }

  private take(word: string): boolean {
    const isNext = this.peek() === word;
    if (isNext) this.at++;
    return isNext;
  }

  private fail(wanted: string): never {
    const found = this.tokens[this.at];
    throw new SluiceError(
      `the condition "${this.text}" needs ${wanted} ${found ? `where it has "${found.text}"` : 'at its end'}.`,
    );
  }
}

function operandOf(text: string): Operand {
  // Some tools call the target B.
  const [, event, key] = /^([ATB])\.(.+)/s.exec(text) ?? [];
  if (!event) return { kind: 'literal', text: unquoted(text) };
  return { kind: 'attribute', of: event === 'A' ? 'activation' : 'target', key: unquoted(key) };
}

function unquoted(text: string): string {
  return /^(["']).*\1$/s.test(text) ? text.slice(1, -1) : text;
}
