// The ways in which a hypothesis or a lemma changes a goal.
import {
  apply,
  type Clause,
  inside,
  type Literal,
  mapLiteral,
  match,
  same,
  sidesOf,
  substitute,
  type Term,
  termsOf,
  variablesOf,
  withArgs,
} from '../spec/term.js';
import type { Hypothesis, TidyGoal } from './goal.js';

/** A goal's clause after one use of a hypothesis. */
export interface Use {
  readonly clause: Clause;
  readonly hypothesis: Hypothesis;
}

type Bound = Map<string, Term>;

const isQuantified = ({ name }: Term): boolean => name.startsWith('?');

/** Each rewrite of one side of the conclusion, in either direction: of all its matches, and then of each alone. */
export function* rewrites(goal: TidyGoal, hypothesis: Hypothesis): Generator<Use> {
  const { clause } = goal;
  if (!hypothesis.clause.equal) return;
  // The goal is simplified, so the hypothesis must be too if it is to match.
  const { left, right } = goal.simplifier.literal(hypothesis.clause);
  for (const [from, to] of [
    [left, right],
    [right, left],
  ]) {
    if (isQuantified(from) && !from.operator) continue;
    const atRoot = (term: Term): Term | undefined => {
      const binding = fixedIn(goal, hypothesis);
      const full = match(from, term, binding) ? meetConditions(goal, hypothesis.clause.conditions, binding) : undefined;
      return full && variablesOf([to]).every(({ name }) => full.has(name)) ? substitute(to, full) : undefined;
    };
    for (const side of ['left', 'right'] as const) {
      const options = [everywhere(clause[side], atRoot), ...once(clause[side], atRoot)];
      const distinct = options.filter((term, index) => options.findIndex((other) => same(other, term)) === index);
      for (const term of distinct)
        if (!same(term, clause[side])) yield { clause: { ...clause, [side]: term }, hypothesis };
    }
  }
}

/** Each conclusion that a hypothesis draws from the goal's conditions, as a further condition. */
export function* consequences(goal: TidyGoal, hypothesis: Hypothesis): Generator<Use> {
  const { clause, simplifier } = goal;
  const starts = [fixedIn(goal, hypothesis)];
  for (const target of [clause, ...clause.conditions]) {
    const binding = fixedIn(goal, hypothesis);
    if (match(hypothesis.clause.left, target.left, binding)) starts.push(binding);
  }
  for (const start of starts) {
    const binding = meetConditions(goal, hypothesis.clause.conditions, start);
    if (!binding) continue;
    match(hypothesis.clause.right, clause.right, binding);
    if (!variablesOf(sidesOf([hypothesis.clause])).every(({ name }) => binding.has(name))) continue;
    const drawn = simplifier.literal(mapLiteral(hypothesis.clause, (side) => substitute(side, binding)));
    if (simplifier.decide(drawn) !== true)
      yield { clause: { ...clause, conditions: [...clause.conditions, drawn] }, hypothesis };
  }
}

/** A binding in which the goal's own variables stand for themselves. Simplifying can bring any of them into a hypothesis. */
function fixedIn(goal: TidyGoal, hypothesis: Hypothesis): Bound {
  const all = variablesOf([goal.clause, hypothesis.clause].flatMap(termsOf));
  return new Map(all.filter((each) => !isQuantified(each)).map((each) => [each.name, each]));
}

/** Extends a binding so that all conditions hold. Their open variables are guessed from the goal's own conditions. */
function meetConditions(goal: TidyGoal, [first, ...rest]: readonly Literal[], binding: Bound): Bound | undefined {
  if (!first) return binding;
  const { simplifier, clause } = goal;
  const isBound = (bound: Bound): boolean => variablesOf(sidesOf([first])).every(({ name }) => bound.has(name));
  const guesses = clause.conditions.flatMap(({ left, right }) => {
    const guess = new Map(binding);
    return !isBound(binding) && match(first.left, left, guess) && match(first.right, right, guess) ? [guess] : [];
  });
  for (const guess of isBound(binding) ? [binding] : guesses) {
    const holds = simplifier.decide(simplifier.literal(mapLiteral(first, (side) => substitute(side, guess))));
    const full = holds ? meetConditions(goal, rest, guess) : undefined;
    if (full) return full;
  }
  return undefined;
}

function everywhere(term: Term, atRoot: (term: Term) => Term | undefined): Term {
  return (
    atRoot(term) ??
    withArgs(
      term,
      term.args.map((arg) => everywhere(arg, atRoot)),
    )
  );
}

function once(term: Term, atRoot: (term: Term) => Term | undefined): Term[] {
  const { operator, args, times } = term;
  const below = args.flatMap((arg, position) =>
    once(arg, atRoot).map((next) => withArgs(term, args.with(position, next))),
  );
  const inner = operator && times > 1 ? atRoot(inside(term)[0]) : undefined;
  return [atRoot(term) ?? [], operator && inner ? apply(operator, [inner]) : [], below].flat();
}
