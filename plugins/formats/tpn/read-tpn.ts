// TPN, the text format of Woflan and ProM 5: `place "p" init 1;` and `trans "t"~"label" in "p" out "q";`.
import { InputError, NetBuilder, type PetriNet, withWorkflowMarkings } from 'sluice-pm/sdk';

/** ProM 5 joins an activity and its event type with the two characters \n. */
const EVENT_TYPE =
  /(?<!\\)\\n(complete|start|schedule|assign|reassign|withdraw|suspend|resume|autoskip|manualskip|ate_abort|pi_abort|normal|unknown(:\w+)?)$/;
const TOKEN = /\s+|,|(?:--|\/\/)[^\r\n]*|\/\*[\s\S]*?\*\/|("(?:[^"\\]|\\[\s\S])*"|[;~"]|[^\s,;~"]+)/g;
const KEYWORD = /^(place|trans|in|out|init|;|~)$/i;

interface Token {
  readonly text: string;
  readonly offset: number;
}

interface Statement {
  readonly name: Token;
  readonly label?: string;
  readonly inputs: readonly Token[];
  readonly outputs: readonly Token[];
}

/** The net in a TPN text. `file` is its name for errors. */
export function readTpn(text: string, file: string): PetriNet {
  const tokens = new Tokens(text, file);
  const net = new NetBuilder();
  const transitions: Statement[] = [];
  while (!tokens.atEnd) {
    if (tokens.accept(';')) continue;
    if (tokens.accept('place')) {
      const name = tokens.name();
      if (net.has(plain(name.text))) throw tokens.error(`place ${name.text} is declared twice.`, name, 'Remove one.');
      net.markInitial(net.addPlace(plain(name.text)), tokens.accept('init') ? tokens.count() : 0);
    } else if (tokens.accept('trans')) {
      const name = tokens.name();
      const label = tokens.accept('~') ? tokens.name().text : undefined;
      transitions.push({ name, label, inputs: tokens.list('in'), outputs: tokens.list('out') });
    } else throw tokens.expected('"place" or "trans"');
    if (!tokens.accept(';')) throw tokens.expected('";"');
  }
  const places = new Set(net.build().places.map(({ id }) => id));
  if (places.size + transitions.length === 0)
    throw new InputError({ file }, 'it declares no place.', 'Export it again.');
  const place = (token: Token): string => {
    if (places.has(plain(token.text))) return plain(token.text);
    throw tokens.error(`place ${token.text} is not declared.`, token, `Add the line: place ${token.text};`);
  };
  // Where transitions have labels, one without is silent; in a file with none, the names are the labels.
  const hasLabels = transitions.some(({ label }) => label !== undefined);
  for (const { name, label = hasLabels ? '""' : name.text, inputs, outputs } of transitions) {
    const id = plain(name.text);
    net.connect(inputs.map(place), activityOf(label), outputs.map(place), net.has(id) ? net.freshId(`${id}_`) : id);
  }
  return withWorkflowMarkings(net.build());
}

function plain(text: string): string {
  return text.startsWith('"') ? text.slice(1, -1).replace(/\\(["\\])/g, '$1') : text;
}

function activityOf(label: string): string | null {
  if (label.includes('$invisible$')) return null;
  return plain(label.startsWith('"') ? `${label.slice(0, -1).replace(EVENT_TYPE, '')}"` : label) || null;
}

class Tokens {
  private readonly tokens: Token[] = [];
  private at = 0;

  constructor(
    private readonly source: string,
    private readonly file: string,
  ) {
    for (const { 1: text, index: offset } of source.matchAll(TOKEN)) {
      if (text === '"') throw this.error('this quote is never closed.', { text, offset }, 'Close it.');
      if (text) this.tokens.push({ text, offset });
    }
  }

  get atEnd(): boolean {
    return this.at === this.tokens.length;
  }

  accept(word: string): boolean {
    const found = this.tokens[this.at]?.text.toLowerCase() === word;
    if (found) this.at++;
    return found;
  }

  name(): Token {
    if (this.atEnd || KEYWORD.test(this.tokens[this.at].text)) throw this.expected('a name');
    return this.tokens[this.at++];
  }

  count(): number {
    if (!/^\d{1,9}$/.test(this.tokens[this.at]?.text ?? '')) throw this.expected('a number of tokens');
    return Number(this.tokens[this.at++].text);
  }

  list(keyword: string): Token[] {
    const names: Token[] = [];
    if (this.accept(keyword)) while (!this.atEnd && !KEYWORD.test(this.tokens[this.at].text)) names.push(this.name());
    return names;
  }

  expected(what: string): InputError {
    const token = this.tokens[Math.min(this.at, this.tokens.length - 1)];
    if (this.atEnd)
      return this.error(`the file ends where ${what} should follow.`, token, 'It may have been cut short.');
    return this.error(`expected ${what}, but found ${token.text.slice(0, 40)}.`, token, 'Mend that line.');
  }

  error(problem: string, { offset }: Token, cure: string): InputError {
    return new InputError(
      { file: this.file, line: this.source.slice(0, offset).split(/\r\n?|\n/).length },
      problem,
      cure,
    );
  }
}
