import type { Specification } from '../spec/specification.js';
import { apply, type Clause, mapClause, type Operator, subterms, type Term, termsOf, variable } from '../spec/term.js';

/**
 * Equations that often hold of an operation on two values of its own sort, and that are safe to rewrite with: its
 * axioms with the arguments swapped, and associativity. They are guesses, for the operations that a goal depends on.
 */
export function guessLemmas(spec: Specification, goal: Clause): Clause[] {
  const operatorsIn = (clause: Clause): Operator[] =>
    termsOf(clause).flatMap((term) => subterms(term).flatMap(({ operator }) => operator ?? []));
  const involved = new Set(operatorsIn(goal));
  for (const operator of involved) for (const used of spec.rulesOf(operator).flatMap(operatorsIn)) involved.add(used);
  const binary = spec.operators.filter(
    (each) =>
      involved.has(each) &&
      !each.isGenerator &&
      each.takes.length === 2 &&
      each.takes.every((sort) => sort === each.sort),
  );
  return binary.flatMap((operator) => {
    const swap = (term: Term): Term => {
      const args = term.args.map(swap);
      return term.operator
        ? apply(term.operator, term.operator === operator ? args.reverse() : args, term.times)
        : term;
    };
    const [x, y, z] = ['x', 'y', 'z'].map((name) => variable(name, operator.sort));
    const of = (...args: Term[]): Term => apply(operator, args);
    const swapped = spec.rulesOf(operator).filter(({ tests }) => tests.length === 0);
    return [
      ...swapped.map((axiom) => mapClause(axiom, swap)),
      { left: of(of(x, y), z), right: of(x, of(y, z)), equal: true, conditions: [] },
    ];
  });
}
