// Resolves overloaded names and infers the sorts of variables, by narrowing each node's choices until none changes.
import { didYouMean } from 'sluice-pm/sdk';
import type { LiteralSyntax, TermSyntax } from './syntax.js';
import { apply, type Literal, type Operator, type Term, variable } from './term.js';
import { errorAt, type Token } from './tokens.js';

/** What a file or a parameter can name. */
export interface Signature {
  readonly sorts: readonly string[];
  readonly operators: readonly Operator[];
  /** The declared variables' sorts. */
  readonly variables: ReadonlyMap<string, string>;
  /** Whether variables need no declaration. One that is declared then settles only what inference leaves open. */
  readonly infers?: boolean;
}

export function checkSort({ sorts }: Pick<Signature, 'sorts'>, sort: Token): string {
  if (sorts.includes(sort.text)) return sort.text;
  throw errorAt(
    sort,
    `there is no sort "${sort.text}".${didYouMean(sort.text, sorts)}\nDeclare it, or import the file that does.`,
  );
}

/** Checks terms that share their variables. Add them all, then `solve`, then ask for each. */
export class SortCheck {
  private readonly choices = new Map<TermSyntax, readonly Operator[]>();
  private readonly domains = new Map<string, readonly string[]>();
  private readonly groups: { terms: readonly TermSyntax[]; sort?: string }[] = [];
  private readonly occurrences: TermSyntax[] = [];
  private readonly truths = new Map<LiteralSyntax, TermSyntax>();
  private changed = false;

  constructor(private readonly signature: Signature) {}

  add(term: TermSyntax, sort?: string): this {
    this.groups.push({ terms: [this.lookUp(term)], sort });
    return this;
  }

  addLiterals(literals: readonly LiteralSyntax[]): this {
    for (const literal of literals) {
      const { left } = literal;
      if (!literal.right) this.truths.set(literal, { ...left, text: 'true', args: [], times: 1 });
      if (!literal.right && !this.signature.operators.some(({ name }) => name === 'true')) {
        throw errorAt(left, 'expected an equation, with "=" or "!=".');
      }
      this.groups.push({ terms: [this.lookUp(left), this.lookUp(this.rightOf(literal))] });
    }
    return this;
  }

  solve(): this {
    this.narrowAll();
    for (const each of this.occurrences) {
      const domain = this.sortsOf(each);
      const declared = this.signature.variables.get(each.text.slice(1)) ?? '';
      if (domain.length === 1) continue;
      if (!domain.includes(declared)) {
        throw errorAt(each, `${each.text} can be ${domain.join(' or ')}. Say which: ${each.text}:${domain[0]}`);
      }
      this.domains.set(each.text, [declared]);
      this.narrowAll();
    }
    for (const [term, operators] of this.choices) {
      if (operators.length > 1)
        throw errorAt(term, `"${term.text}" can be ${operators.map(profile).join(' or ')} here.`);
    }
    return this;
  }

  term(syntax: TermSyntax): Term {
    const operator = this.choices.get(syntax)?.[0];
    if (!operator) return variable(syntax.text.slice(1), this.sortsOf(syntax)[0]);
    return apply(
      operator,
      syntax.args.map((arg) => this.term(arg)),
      syntax.times,
    );
  }

  literal(syntax: LiteralSyntax): Literal {
    return { left: this.term(syntax.left), right: this.term(this.rightOf(syntax)), equal: syntax.equal };
  }

  /** Where a variable first stands. */
  placeOf(name: string): Token {
    return this.occurrences.find(({ text }) => text === `$${name}`) as Token;
  }

  private rightOf(literal: LiteralSyntax): TermSyntax {
    return literal.right ?? (this.truths.get(literal) as TermSyntax);
  }

  private lookUp(term: TermSyntax): TermSyntax {
    if (term.text.startsWith('$')) this.lookUpVariable(term);
    else this.choices.set(term, this.operatorsFor(term));
    for (const arg of term.args) this.lookUp(arg);
    return term;
  }

  private lookUpVariable(term: TermSyntax): void {
    const { variables, infers, sorts } = this.signature;
    const name = term.text.slice(1);
    if (!infers && !variables.has(name)) {
      const suggestion = didYouMean(name, variables.keys());
      throw errorAt(term, `the variable ${term.text} is not declared.${suggestion}\nAdd it under "Variables".`);
    }
    if (!this.domains.has(term.text)) this.domains.set(term.text, infers ? sorts : [variables.get(name) as string]);
    if (term.sort) this.require(term, [checkSort(this.signature, term.sort)]);
    this.occurrences.push(term);
  }

  private operatorsFor(term: TermSyntax): Operator[] {
    const { operators, variables } = this.signature;
    const { text, args, times } = term;
    const named = operators.filter(({ name }) => name === text);
    if (named.length === 0) {
      const numeral = /^\d+$/.test(text) && ` Write the number as suc^${text}(zero).`;
      const hint =
        numeral ||
        (variables.has(text)
          ? ` Did you mean "$${text}"?`
          : didYouMean(
              text,
              operators.map(({ name }) => name),
            ));
      throw errorAt(term, `there is no generator or operation "${text}".${hint}`);
    }
    const fitting = named.filter(({ takes }) => takes.length === args.length);
    if (fitting.length === 0) {
      const expected = `${named[0].takes.length} argument${named[0].takes.length === 1 ? '' : 's'}`;
      throw errorAt(term, `expected ${expected} for ${named.map(profile).join(' or ')}, but found ${args.length}.`);
    }
    const repeatable = fitting.filter(({ takes, sort }) => times === 1 || (takes.length === 1 && takes[0] === sort));
    if (repeatable.length > 0) return repeatable;
    throw errorAt(term, `${profile(fitting[0])} cannot be repeated with ^, since it does not take its own result.`);
  }

  private narrowAll(): void {
    do {
      this.changed = false;
      for (const { terms, sort } of this.groups) {
        for (const term of terms) this.narrow(term);
        const [left, right] = terms;
        if (sort) this.require(left, [sort]);
        if (right && [...this.truths.values()].includes(right)) this.require(left, this.sortsOf(right));
        if (right) this.require(right, this.sortsOf(left));
        if (right) this.require(left, this.sortsOf(right));
      }
    } while (this.changed);
  }

  private narrow(term: TermSyntax): void {
    for (const [position, arg] of term.args.entries()) {
      this.narrow(arg);
      const operators = this.choices.get(term) as Operator[];
      this.require(
        arg,
        operators.map(({ takes }) => takes[position]),
        ` as argument ${position + 1} of ${term.text}`,
      );
      this.keep(
        term,
        operators.filter(({ takes }) => this.sortsOf(arg).includes(takes[position])),
      );
    }
  }

  private sortsOf(term: TermSyntax): readonly string[] {
    return this.choices.get(term)?.map(({ sort }) => sort) ?? (this.domains.get(term.text) as string[]);
  }

  private require(term: TermSyntax, sorts: readonly string[], role = ''): void {
    const possible = this.sortsOf(term);
    const left = possible.filter((sort) => sorts.includes(sort));
    if (left.length === 0) {
      const names = (all: readonly string[]): string => [...new Set(all)].join(' or ');
      throw errorAt(term, `expected the sort ${names(sorts)}${role}, but ${term.text} is of sort ${names(possible)}.`);
    }
    if (left.length === possible.length) return;
    const operators = this.choices.get(term);
    if (operators)
      this.keep(
        term,
        operators.filter(({ sort }) => sorts.includes(sort)),
      );
    else this.domains.set(term.text, left);
    this.changed = true;
  }

  private keep(term: TermSyntax, operators: readonly Operator[]): void {
    this.changed ||= operators.length < (this.choices.get(term) as Operator[]).length;
    this.choices.set(term, operators);
  }
}

/** `plus : nat, nat -> nat` */
export function profile({ name, takes, sort }: Operator): string {
  return `${name} : ${takes.length > 0 ? `${takes.join(', ')} -> ` : ''}${sort}`;
}
