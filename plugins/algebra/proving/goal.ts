// What is left to prove, and the two moves on it that need no search: tidying it, and splitting it into cases.
import type { Specification } from '../spec/specification.js';
import {
  apply,
  type Binding,
  type Clause,
  type Literal,
  mapClause,
  pairsInside,
  same,
  substitute,
  subterms,
  type Term,
  termsOf,
  variable,
  variablesOf,
} from '../spec/term.js';
import { type Blocker, type Budget, Simplifier } from './simplifier.js';

/** A clause that may be used. Its variables that start with `?` stand for any value; the others are the goal's own. */
export interface Hypothesis {
  readonly clause: Clause;
  /** How a proof names it. */
  readonly name: string;
}

export interface Goal {
  readonly clause: Clause;
  readonly hypotheses: readonly Hypothesis[];
}

/** A goal with nothing left to simplify. */
export interface TidyGoal extends Goal {
  /** It knows the goal's conditions. */
  readonly simplifier: Simplifier;
  readonly blockers: readonly Blocker[];
}

/** One of the ways that a term or a condition can be. */
export interface Case {
  readonly assumed: Literal;
  /** The new variables in it. */
  readonly parts: readonly Term[];
}

const MAX_ROUNDS = 200;

export function instantiate({ clause, hypotheses }: Goal, binding: Binding): Goal {
  const change = (each: Clause): Clause => mapClause(each, (term) => substitute(term, binding));
  return { clause: change(clause), hypotheses: hypotheses.map((each) => ({ ...each, clause: change(each.clause) })) };
}

/** A clause as a hypothesis for any values of its variables, except the one that is `fixed`. */
export function quantified(clause: Clause, fixed?: Term): Clause {
  const others = variablesOf(termsOf(clause)).filter(({ name }) => name !== fixed?.name);
  return instantiate(
    { clause, hypotheses: [] },
    new Map(others.map(({ name, sort }) => [name, variable(`?${name}`, sort)])),
  ).clause;
}

export function assuming(goal: Goal, assumed: Literal): Goal {
  return { ...goal, clause: { ...goal.clause, conditions: [assumed, ...goal.clause.conditions] } };
}

/** Makes variables whose names are not yet in a goal. */
export function namer({ clause, hypotheses }: Goal): (stem: string, sort: string) => Term {
  const taken = new Set(
    variablesOf([clause, ...hypotheses.map((each) => each.clause)].flatMap(termsOf)).map(({ name }) => name),
  );
  return (stem, sort) => {
    let count = 1;
    const base = stem.replace(/\d+$/, '');
    while (taken.has(`${base}${count}`)) count++;
    taken.add(`${base}${count}`);
    return variable(`${base}${count}`, sort);
  };
}

/** Together they cover every value. There are none for a sort without generators, which cannot be split. */
export function casesOf(spec: Specification, goal: Goal, blocker: Blocker): Case[] {
  if ('equal' in blocker) return [true, false].map((equal) => ({ assumed: { ...blocker, equal }, parts: [] }));
  return spec.generatorsOf(blocker.sort).map((generator) => {
    const fresh = namer(goal);
    const stemOf = (sort: string): string => (sort === blocker.sort && !blocker.operator ? blocker.name : [...sort][0]);
    const parts = generator.takes.map((sort) => fresh(stemOf(sort), sort));
    return { assumed: { left: blocker, right: apply(generator, parts), equal: true }, parts };
  });
}

/** Simplifies a goal, and solves the conditions that fix a variable. It gives `undefined` if they cannot all hold. */
export function tidy(
  spec: Specification,
  budget: Budget,
  lemmas: readonly Clause[],
  start: Goal,
): TidyGoal | undefined {
  let goal = start;
  let facts: Literal[] = [];
  let pending = [...goal.clause.conditions];
  for (let round = 0; pending.length > 0 && round < MAX_ROUNDS; round++) {
    const simplifier = new Simplifier(spec, budget, facts, lemmas);
    const fact = oriented(spec, simplifier.literal(pending.shift() as Literal));
    const { left, right, equal } = fact;
    const holds = simplifier.decide(fact);
    if (holds === false) return undefined;
    if (holds) continue;
    const parts = left.operator === right.operator && spec.isFree(left.operator) ? pairsInside(left, right) : [];
    const other = !equal && spec.generatorsOf(left.sort).filter((each) => each !== right.operator);
    if (parts.length > 0 && (equal || parts.length === 1))
      pending.unshift(...parts.map(([a, b]) => ({ left: a, right: b, equal })));
    else if (
      other &&
      other.length === 1 &&
      other[0].takes.length === 0 &&
      right.args.length === 0 &&
      spec.isFree(right.operator)
    ) {
      pending.unshift({ left, right: apply(other[0], []), equal: true });
    } else if (equal && !left.operator && !contains(right, left)) {
      goal = instantiate(
        { ...goal, clause: { ...goal.clause, conditions: [...facts, ...pending] } },
        new Map([[left.name, right]]),
      );
      [facts, pending] = [[], [...goal.clause.conditions]];
    } else {
      // Earlier facts may simplify further by this one.
      const affected = facts.filter((each) => equal && (contains(each.left, left) || contains(each.right, left)));
      facts = [...facts.filter((each) => !affected.includes(each)), fact];
      pending.push(...affected);
    }
  }
  const simplifier = new Simplifier(spec, budget, facts, lemmas);
  const conclusion = simplifier.literal(goal.clause);
  const inConditions = new Simplifier(spec, budget);
  for (const fact of facts) inConditions.literal(fact);
  const blockers = [...simplifier.blockers, ...inConditions.blockers].filter((each) =>
    'equal' in each ? simplifier.decide(simplifier.literal(each)) === undefined : same(simplifier.simplify(each), each),
  );
  return {
    clause: { ...conclusion, conditions: [...facts, ...pending] },
    hypotheses: goal.hypotheses,
    simplifier,
    blockers,
  };
}

export function contains(whole: Term, part: Term): boolean {
  return subterms(whole).some((each) => same(each, part));
}

/** On the left goes what should be replaced: a variable that the equation solves, or else the larger operation. */
function oriented(spec: Specification, { left, right, equal }: Literal): Literal {
  const rank = (side: Term, other: Term): number => {
    if (!side.operator) return contains(other, side) ? 1 : Number.POSITIVE_INFINITY;
    return spec.isFree(side.operator) && !contains(side, other) ? 0 : 1 + side.size;
  };
  return rank(right, left) > rank(left, right) ? { left: right, right: left, equal } : { left, right, equal };
}
