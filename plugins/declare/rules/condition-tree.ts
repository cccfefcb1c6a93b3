// A Declare condition as a tree of the kind that `where=` has. Its names are `A.key` and `T.key`.
import { AS_NUMBER, AS_TYPED, type Expression, type Link, typed } from 'sluice-pm/plugins/expressions';

export type Comparison = '=' | '!=' | '<' | '<=' | '>' | '>=';

/** An attribute of the activation, `A`, or of the target, `T`. */
export interface Attribute {
  readonly of: 'A' | 'T';
  readonly key: string;
}

const OPPOSITES: Readonly<Record<string, string>> = {
  '=': '!=',
  '!=': '=',
  '<': '>=',
  '>=': '<',
  '>': '<=',
  '<=': '>',
  and: 'or',
  or: 'and',
};

// A rule's errors name its line, so no node needs a place.
const call = (name: string, args: readonly Expression[]): Expression => ({ kind: 'call', name, args, at: 0 });
const cast = (name: string, term: Expression) => (term.kind === 'name' ? call(name, [term]) : term);

export function attribute({ of, key }: Attribute): Expression {
  return { kind: 'name', name: `${of}.${key}`, at: 0 };
}

export function attributeNamed(name: string): Attribute {
  return { of: name.startsWith('A') ? 'A' : 'T', key: name.slice(2) };
}

/** A value has the type that it spells, and is still text beside text: 007 equals the number 7, but not the text 7. */
export function literal(text: string): Expression {
  const value = /^(true|false)$/i.test(text) ? text.toLowerCase() === 'true' : typed(text);
  return { kind: 'literal', value, digits: text, at: 0 };
}

export function arithmetic(first: Expression, links: readonly Omit<Link, 'at'>[]): Expression {
  if (links.length === 0) return first;
  const numbers = links.map(({ name, term }) => ({ name, term: cast(AS_NUMBER, term), at: 0 }));
  return { kind: 'chain', first: cast(AS_NUMBER, first), links: numbers, at: 0 };
}

export function isEquality(name: string): boolean {
  return name === '=' || name === '!=';
}

/** Texts are ordered by what they spell, since many logs have no types: "10" is more than "9". */
export function comparison(name: Comparison, left: Expression, right: Expression): Expression {
  return call(name, isEquality(name) ? [left, right] : [cast(AS_TYPED, left), cast(AS_TYPED, right)]);
}

export function junction(name: 'and' | 'or', parts: readonly Expression[]): Expression {
  return parts.length === 1 ? parts[0] : call(name, parts);
}

export function isJunction(name: string): boolean {
  return name === 'and' || name === 'or';
}

/** Moves `not` into the comparisons, which then stay false on a missing value: `not A.x < 5` is `A.x >= 5`. */
export function negated(condition: Expression): Expression {
  if (condition.kind !== 'call') throw new TypeError('A condition is a comparison or a junction.');
  const { name, args } = condition;
  return call(OPPOSITES[name], isJunction(name) ? args.map(negated) : args);
}

export function partsOf(node: Expression): readonly Expression[] {
  if (node.kind === 'chain') return [node.first, ...node.links.map(({ term }) => term)];
  return node.kind === 'call' ? node.args : [];
}

export function attributesIn(node: Expression): Attribute[] {
  return node.kind === 'name' ? [attributeNamed(node.name)] : partsOf(node).flatMap(attributesIn);
}

export function reads(node: Expression, event: Attribute['of']): boolean {
  return attributesIn(node).some(({ of }) => of === event);
}
