import { UsageError } from '../plugin/errors.js';
import { OPERATOR_SYMBOLS, type Operator, ProcessTree } from './process-tree.js';

const OPERATORS = new Map<string, Operator>([
  ...Object.entries(OPERATOR_SYMBOLS).map(([operator, symbol]) => [symbol, operator as Operator] as const),
  ['→', 'sequence'],
  ['×', 'choice'],
  ['∧', 'parallel'],
  ['↺', 'loop'],
  ['∨', 'or'],
]);
const CLOSERS: Readonly<Record<string, string>> = { "'": "'", '"': '"', '‘': '’', '“': '”' };

/** Reads the notation of `tree.text`, which is pm4py's too. An error says at which character the text goes wrong. */
export function parseTree(text: string): ProcessTree {
  const reader = new Reader(text);
  const open: { operator: Operator; at: number; children: ProcessTree[] }[] = [];
  for (;;) {
    const at = reader.skipSpace();
    const symbol = reader.take(/(->|<>|[X+*O→×∧↺∨])\s*\(/y)?.[1];
    if (symbol) {
      const operator = OPERATORS.get(symbol) ?? reader.fail('interleaving (<>) is not supported', at);
      open.push({ operator, at, children: [] });
      continue;
    }
    for (let tree = reader.leaf(); ; ) {
      const parent = open.at(-1);
      if (!parent)
        return reader.skipSpace() === text.length ? tree : reader.fail('the tree is complete, but more follows');
      parent.children.push(tree);
      if (reader.take(/\s*,/y)) break;
      if (!reader.take(/\s*\)/y)) reader.fail(`expected "," or the ")" of the operator at character ${parent.at + 1}`);
      if (parent.operator === 'loop' && parent.children.length < 2) {
        reader.fail("a loop needs a body and a way back, as in *( 'a', tau )", parent.at);
      }
      tree = ProcessTree.of(parent.operator, parent.children);
      open.pop();
    }
  }
}

class Reader {
  private at = 0;

  constructor(private readonly text: string) {}

  take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  skipSpace(): number {
    this.take(/\s*/y);
    return this.at;
  }

  leaf(): ProcessTree {
    if (this.take(/(tau\b|τ|\*tau\*)/y)) return ProcessTree.tau;
    const { text, at: start } = this;
    const closer =
      CLOSERS[text[start]] ?? this.fail("expected an 'activity' in quotes, tau, or one of ->( X( +( *( O(");
    let label = '';
    for (this.at++; this.at < text.length; ) {
      const char = text[this.at++];
      if (char === '\\' && (text[this.at] === closer || text[this.at] === '\\')) label += text[this.at++];
      // pm4py does not escape an apostrophe, so one that a word goes on from is part of the name.
      else if (char === closer && !this.take(/(?=\s*[\p{L}\p{N}])(?!\s*(tau\s*[,)]|[XO]\s*\())/uy))
        return ProcessTree.leaf(label);
      else label += char;
    }
    return this.fail('this quote is never closed', start);
  }

  fail(problem: string, at = this.skipSpace()): never {
    const lines = this.text.slice(0, at).split('\n');
    const before = lines[lines.length - 1];
    const place = `${lines.length > 1 ? `line ${lines.length}, ` : ''}character ${before.length + 1}`;
    const shown = before.slice(-40).replace(/\s/g, ' ');
    const after = this.text.slice(at, at + 30).split(/[\r\n]/)[0];
    throw new UsageError(`The tree, at ${place}: ${problem}.\n  ${shown}${after}\n  ${' '.repeat(shown.length)}^`);
  }
}
