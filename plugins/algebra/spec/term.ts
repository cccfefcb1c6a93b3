import { SluiceError } from 'sluice-pm/sdk';

/** A generator or an operation. Several may share a name, with different sorts. */
export interface Operator {
  readonly index: number;
  readonly name: string;
  readonly takes: readonly string[];
  readonly sort: string;
  readonly isGenerator: boolean;
}

/** A variable, which has no operator; or an operator applied to arguments. */
export interface Term {
  readonly operator?: Operator;
  readonly name: string;
  readonly sort: string;
  readonly args: readonly Term[];
  /** How often an operator with one argument is applied. That argument never starts with the same operator. */
  readonly times: number;
  /** Its nodes, with a repeated operator as one. */
  readonly size: number;
  readonly depth: number;
}

/** `left = right`, or `left != right`. */
export interface Literal {
  readonly left: Term;
  readonly right: Term;
  readonly equal: boolean;
}

/** A literal that is claimed wherever some conditions hold. */
export interface Clause extends Literal {
  readonly conditions: readonly Literal[];
}

export type Binding = ReadonlyMap<string, Term>;

export const MAX_TIMES = 2 ** 31 - 1;

export function variable(name: string, sort: string): Term {
  return { name, sort, args: [], times: 1, size: 1, depth: 1 };
}

export function apply(operator: Operator, args: readonly Term[], times = 1): Term {
  if (times === 0) return args[0];
  if (args.length === 1 && args[0].operator === operator) return apply(operator, args[0].args, times + args[0].times);
  if (times > MAX_TIMES) throw tooManyTimes(operator);
  let [size, depth] = [1, 1];
  for (const arg of args) [size, depth] = [size + arg.size, Math.max(depth, arg.depth + 1)];
  return { operator, name: operator.name, sort: operator.sort, args, times, size, depth };
}

export function tooManyTimes({ name }: Operator): SluiceError {
  return new SluiceError(`A term applies ${name} more than ${MAX_TIMES} times in a row, which is the limit.`);
}

/** The arguments of a term, after `times` applications of its operator are taken off. */
export function inside(term: Term, times = 1): readonly Term[] {
  return term.times === times ? term.args : [apply(term.operator as Operator, term.args, term.times - times)];
}

/** The arguments of two terms with one operator, in pairs, below the applications that both have. */
export function pairsInside(a: Term, b: Term): [Term, Term][] {
  const times = Math.min(a.times, b.times);
  const others = inside(b, times);
  return inside(a, times).map((arg, index) => [arg, others[index]]);
}

export function withArgs(term: Term, args: readonly Term[]): Term {
  return args.every((arg, index) => arg === term.args[index])
    ? term
    : apply(term.operator as Operator, args, term.times);
}

export function same(a: Term, b: Term): boolean {
  if (a === b) return true;
  if (a.size !== b.size || a.operator !== b.operator || a.name !== b.name || a.times !== b.times) return false;
  return a.args.every((arg, index) => same(arg, b.args[index]));
}

export function subterms(term: Term, found: Term[] = []): Term[] {
  found.push(term);
  for (const arg of term.args) subterms(arg, found);
  return found;
}

/** The distinct variables of some terms, in order of appearance. */
export function variablesOf(terms: readonly Term[]): Term[] {
  const all = terms.flatMap((term) => subterms(term)).filter(({ operator }) => !operator);
  return [...new Map(all.map((each) => [each.name, each])).values()];
}

export function sidesOf(literals: readonly Literal[]): Term[] {
  return literals.flatMap(({ left, right }) => [left, right]);
}

export function termsOf(clause: Clause): Term[] {
  return sidesOf([...clause.conditions, clause]);
}

export function substitute(term: Term, binding: Binding): Term {
  if (!term.operator) return binding.get(term.name) ?? term;
  return withArgs(
    term,
    term.args.map((arg) => substitute(arg, binding)),
  );
}

/** A term with every occurrence of one part replaced. */
export function replace(term: Term, part: Term, by: Term): Term {
  return same(term, part)
    ? by
    : withArgs(
        term,
        term.args.map((arg) => replace(arg, part, by)),
      );
}

export function mapLiteral({ left, right, equal }: Literal, change: (term: Term) => Term): Literal {
  return { left: change(left), right: change(right), equal };
}

export function mapClause(clause: Clause, change: (term: Term) => Term): Clause {
  return { ...mapLiteral(clause, change), conditions: clause.conditions.map((each) => mapLiteral(each, change)) };
}

/** Extends `binding` so that the pattern becomes the term. A variable that is bound already must fit as it is. */
export function match(pattern: Term, term: Term, binding: Map<string, Term>): boolean {
  if (!pattern.operator) {
    if (!binding.has(pattern.name) && pattern.sort === term.sort) binding.set(pattern.name, term);
    return binding.has(pattern.name) && same(binding.get(pattern.name) as Term, term);
  }
  if (pattern.operator !== term.operator || pattern.times > term.times) return false;
  return pairsInside(pattern, term).every(([part, against]) => match(part, against, binding));
}

export function termText({ operator, name, args, times }: Term): string {
  if (!operator) return `$${name}`;
  return args.length === 0 ? name : `${name}${times > 1 ? `^${times}` : ''}(${args.map(termText).join(', ')})`;
}

export function literalsText(literals: readonly Literal[]): string {
  return literals
    .map(({ left, right, equal }) => `${termText(left)} ${equal ? '=' : '!='} ${termText(right)}`)
    .join(' & ');
}

export function clauseText(clause: Clause): string {
  return `${clause.conditions.length > 0 ? `${literalsText(clause.conditions)} => ` : ''}${literalsText([clause])}`;
}
