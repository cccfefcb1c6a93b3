// The grammar of .spec and .apn files, and of terms and statements in parameters.
import { MAX_TIMES } from './term.js';
import { errorAt, type Token, Tokens } from './tokens.js';

/** A term before its names are looked up. The text of a variable starts with `$`. */
export interface TermSyntax extends Token {
  readonly args: readonly TermSyntax[];
  readonly times: number;
  /** The sort that a variable is given in place: `$x:nat`. */
  readonly sort?: Token;
}

/** Without `right`, it is a term that must be `true`. */
export interface LiteralSyntax {
  readonly left: TermSyntax;
  readonly right?: TermSyntax;
  readonly equal: boolean;
}

export interface ClauseSyntax extends LiteralSyntax {
  readonly conditions: readonly LiteralSyntax[];
}

/** A generator, an operation or a variable. */
export interface Declared {
  readonly name: Token;
  readonly takes: readonly Token[];
  readonly sort: Token;
}

export interface ArcSyntax {
  readonly place: Token;
  readonly terms: readonly TermSyntax[];
}

export interface TransitionSyntax {
  readonly name: Token;
  readonly guard: readonly LiteralSyntax[];
  readonly inputs: readonly ArcSyntax[];
  readonly outputs: readonly ArcSyntax[];
}

/** A file: an ADT, or a net. */
export interface FileSyntax {
  readonly kind: 'Adt' | 'Net';
  readonly name: Token;
  readonly imports: readonly Token[];
  readonly sorts: Token[];
  readonly generators: Declared[];
  readonly operations: Declared[];
  readonly axioms: ClauseSyntax[];
  readonly variables: Declared[];
  readonly places: (ArcSyntax & { readonly sort: Token })[];
  readonly transitions: TransitionSyntax[];
}

export const MAX_DEPTH = 1000;

type Section = (tokens: Tokens, file: FileSyntax) => unknown;

const variables: Section = (tokens, file) => file.variables.push(...declarations(tokens, true));
const SECTIONS: Readonly<Record<FileSyntax['kind'], Readonly<Record<string, Section>>>> = {
  Adt: {
    Sorts: (tokens, file) => file.sorts.push(...tokens.list(() => tokens.name("a sort's name"))),
    Generators: (tokens, file) => file.generators.push(...declarations(tokens)),
    Operations: (tokens, file) => file.operations.push(...declarations(tokens)),
    Axioms: (tokens, file) => file.axioms.push(parseClause(tokens)),
    Variables: variables,
  },
  Net: {
    Places: (tokens, file) => file.places.push(...places(tokens)),
    Transitions: (tokens, file) => file.transitions.push(transition(tokens)),
    Variables: variables,
  },
};

export function parseFile(text: string, name: string): FileSyntax {
  const tokens = new Tokens(text, name);
  const imports: Token[] = [];
  while (tokens.take('import')) {
    if (!/^".+"$/.test(tokens.peek().text)) throw tokens.unexpected("a file's name in double quotes");
    const token = tokens.next();
    imports.push({ ...token, text: token.text.slice(1, -1) });
    tokens.take(';');
  }
  const kind = tokens.take('Net') ? 'Net' : 'Adt';
  if (kind === 'Adt') tokens.expect('Adt', '"import", "Adt" or "Net"');
  const lists = { sorts: [], generators: [], operations: [], axioms: [], variables: [], places: [], transitions: [] };
  const file: FileSyntax = { kind, name: tokens.name('its name'), imports, ...lists };
  const sections = SECTIONS[kind];
  while (tokens.peek().text) {
    if (kind === 'Adt' && (tokens.take('Interface') || tokens.take('Body'))) continue;
    if (!Object.hasOwn(sections, tokens.peek().text))
      throw tokens.unexpected(`one of ${Object.keys(sections).join(', ')}`);
    const section = sections[tokens.next().text];
    while (tokens.isAtName || tokens.peek().text.startsWith('$')) {
      section(tokens, file);
      tokens.expect(';');
    }
  }
  return file;
}

/** Parses the whole text of a parameter. */
export function parseParameter<T>(name: string, text: string, parse: (tokens: Tokens) => T): T {
  const tokens = new Tokens(text, name, true);
  const result = parse(tokens);
  tokens.take(';');
  tokens.expect('', 'the end');
  return result;
}

function declarations(tokens: Tokens, ofVariables = false): Declared[] {
  const names = tokens.list(() => {
    const token = ofVariables && /^\$./.test(tokens.peek().text) ? tokens.next() : tokens.name('a name');
    return { ...token, text: token.text.replace(/^\$/, '') };
  });
  tokens.expect(':');
  const sortName = (): Token => tokens.name('a sort');
  if (ofVariables || tokens.take('->')) {
    const sort = sortName();
    return names.map((name) => ({ name, takes: [], sort }));
  }
  const sorts = tokens.list(sortName);
  if (sorts.length > 1 && tokens.peek().text !== '->') throw tokens.unexpected('"->"');
  const [takes, sort] = tokens.take('->') ? [sorts, sortName()] : [[], sorts[0]];
  return names.map((name) => ({ name, takes, sort }));
}

export function parseTerm(tokens: Tokens, depth = 1): TermSyntax {
  if (depth > MAX_DEPTH)
    throw errorAt(tokens.peek(), `terms are nested more than ${MAX_DEPTH} deep, which is the limit.`);
  if (/^\$./.test(tokens.peek().text)) {
    return { ...tokens.next(), args: [], times: 1, sort: tokens.take(':') ? tokens.name('a sort') : undefined };
  }
  const name = tokens.name('a term');
  const isRepeated = tokens.take('^');
  if (isRepeated && !(/^\d+$/.test(tokens.peek().text) && Number(tokens.peek().text) <= MAX_TIMES)) {
    throw tokens.unexpected(`a whole number up to ${MAX_TIMES}`);
  }
  const times = isRepeated ? Number(tokens.next().text) : 1;
  if (isRepeated) tokens.expect('(');
  else if (!tokens.take('(') || tokens.take(')')) return { ...name, args: [], times };
  const args = [parseTerm(tokens, depth + 1)];
  while (tokens.take(',')) args.push(parseTerm(tokens, depth + 1));
  tokens.expect(')', '"," or ")"');
  return { ...name, args, times };
}

export function parseLiterals(tokens: Tokens): LiteralSyntax[] {
  return tokens.list(() => {
    const left = parseTerm(tokens);
    const equal = !tokens.take('!=');
    return { left, equal, right: !equal || tokens.take('=') ? parseTerm(tokens) : undefined };
  }, '&');
}

export function parseClause(tokens: Tokens): ClauseSyntax {
  const first = parseLiterals(tokens);
  const [conditions, [conclusion, more]] = tokens.take('=>') ? [first, parseLiterals(tokens)] : [[], first];
  if (more) throw errorAt(more.left, 'expected one equation, after "=>" if it has conditions.');
  return { ...conclusion, conditions };
}

function places(tokens: Tokens): FileSyntax['places'] {
  const declared = declarations(tokens, true);
  const terms = tokens.take('=') ? multiset(tokens) : [];
  return declared.map(({ name, sort }) => ({ place: name, sort, terms }));
}

function multiset(tokens: Tokens): TermSyntax[] {
  tokens.expect('[');
  const terms = tokens.peek().text === ']' ? [] : tokens.list(() => parseTerm(tokens));
  tokens.expect(']', '"," or "]"');
  return terms;
}

function transition(tokens: Tokens): TransitionSyntax {
  const name = tokens.name("a transition's name");
  tokens.expect(':');
  const hasGuard = tokens.peek().text !== '->' && tokens.peek(1).text !== '[';
  const guard = hasGuard ? parseLiterals(tokens) : [];
  if (hasGuard) tokens.expect('=>', '"=>" after a guard, or "[" after a place');
  const arcs = (end: string): ArcSyntax[] =>
    tokens.peek().text === end ? [] : tokens.list(() => ({ place: tokens.name('a place'), terms: multiset(tokens) }));
  const inputs = arcs('->');
  tokens.expect('->', '"," or "->"');
  return { name, guard, inputs, outputs: arcs(';') };
}
