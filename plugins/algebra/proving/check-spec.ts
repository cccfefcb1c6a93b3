// Finds the cases that an operation's axioms miss, and the overlaps (critical pairs) on which two axioms disagree.
import { describePlace, type Monitor, Table, Verdict } from 'sluice-pm/sdk';
import type { Axiom } from '../spec/elaborate.js';
import type { Specification } from '../spec/specification.js';
import {
  apply,
  type Clause,
  literalsText,
  mapClause,
  type Operator,
  pairsInside,
  same,
  substitute,
  type Term,
  termsOf,
  termText,
  variable,
  variablesOf,
} from '../spec/term.js';
import { Examples } from './examples.js';
import { assuming, casesOf, contains, type Goal, instantiate, tidy } from './goal.js';
import { InductiveSearch } from './induction.js';
import { Budget, OutOfBudget, RanAway, Simplifier } from './simplifier.js';

interface Finding {
  readonly problem: 'missing case' | 'overlap';
  readonly term: string;
  readonly detail: string;
  /** Whether values were found that show it. */
  readonly certain: boolean;
}

const [EXAMPLES, STEPS_PER_EXAMPLE] = [500, 100_000];
const MAX_SPLITS = 300;

export function checkSpec(spec: Specification, maxSteps: number, monitor: Monitor): Verdict {
  const examples = new Examples(spec, monitor);
  const budget = (): Budget => new Budget(maxSteps, monitor);
  const findings = [
    ...spec.operators
      .filter(({ isGenerator }) => !isGenerator)
      .flatMap((each) => missingCases(spec, each, examples, budget())),
    ...[...overlaps(spec)].flatMap((each) => disagreement(spec, each, examples, budget())),
  ];
  if (findings.length === 0) return Verdict.holds('every operation covers all cases, and no two axioms disagree');
  const certain = findings.filter((each) => each.certain);
  const [{ problem, term, detail }] = [...certain, ...findings];
  const reason = `${problem} at ${term}: ${detail}${findings.length > 1 ? ` (and ${findings.length - 1} more)` : ''}`;
  const verdict =
    certain.length > 0
      ? Verdict.violated(
          reason,
          certain.map((each) => each.term),
        )
      : Verdict.unknown(`perhaps ${reason}`);
  return verdict.showing({ kind: 'table', title: 'Findings', table: new Table(findings) });
}

/** Splits the arguments into cases until an axiom applies to each, or none can. The clause only carries the arguments. */
function missingCases(spec: Specification, operator: Operator, examples: Examples, budget: Budget): Finding[] {
  // No axiom knows this copy of the operation, so simplifying leaves it standing.
  const frozen = { ...operator, index: -1 };
  const call = apply(
    frozen,
    operator.takes.map((sort, index) => variable(`${[...sort][0]}${index + 1}`, sort)),
  );
  const pending: [Goal, number][] = [
    [{ clause: { left: call, right: call, equal: true, conditions: [] }, hypotheses: [] }, 0],
  ];
  const findings: Finding[] = [];
  try {
    for (const [start, splits] of pending) {
      const goal = tidy(spec, budget, [], start);
      if (!goal) continue;
      const { conditions, left } = goal.clause;
      const term = apply(operator, left.args);
      const simplifier = new Simplifier(spec, budget, conditions);
      if (simplifier.byAxioms(term)) continue;
      // The operation's own blocker comes last, after those met inside its conditions.
      const blocker = simplifier.blockers.at(-1);
      const cases = blocker && splits < MAX_SPLITS ? casesOf(spec, goal, blocker) : [];
      pending.push(...cases.map(({ assumed }): [Goal, number] => [assuming(goal, assumed), splits + 1]));
      if (cases.length > 0) continue;
      const probe = { left: term, right: term, equal: true, conditions };
      const { counterexample } = examples.try(probe, EXAMPLES, STEPS_PER_EXAMPLE, (head) => head === operator.name);
      const detail = `no axiom applies${conditions.length > 0 ? ` if ${literalsText(conditions)}` : ''}`;
      const certain = counterexample !== undefined || (!blocker && conditions.length === 0);
      findings.push({ problem: 'missing case', term: termText(term), detail, certain });
    }
  } catch (error) {
    if (!(error instanceof OutOfBudget || error instanceof RanAway)) throw error;
    findings.push({
      problem: 'missing case',
      term: termText(call),
      detail: 'its cases could not all be checked',
      certain: false,
    });
  }
  return findings;
}

interface Overlap {
  readonly axioms: readonly [Axiom, Axiom];
  readonly term: Term;
  /** That the two results are equal. */
  readonly claim: Clause;
}

function* overlaps(spec: Specification): Generator<Overlap> {
  for (const [index, outer] of spec.axioms.entries()) {
    for (const [part, fill] of positions(outer.left)) {
      for (const other of spec.rulesOf(part.operator as Operator)) {
        if (part === outer.left && spec.axioms.indexOf(other) <= index) continue;
        const apart = new Map(variablesOf(termsOf(other)).map(({ name, sort }) => [name, variable(`${name}'`, sort)]));
        const inner = mapClause(other, (side) => substitute(side, apart));
        const binding = unify([[inner.left, part]]);
        if (!binding) continue;
        const clause = {
          left: outer.right,
          right: fill(inner.right),
          equal: true,
          conditions: [...outer.conditions, ...inner.conditions],
        };
        yield {
          axioms: [outer, other],
          term: substitute(outer.left, binding),
          claim: instantiate({ clause, hypotheses: [] }, binding).clause,
        };
      }
    }
  }
}

/** The parts of a term that are no variables, each with a function that puts something else in its place. */
function positions(term: Term): [Term, (by: Term) => Term][] {
  const { operator, args, times } = term;
  if (!operator) return [];
  const inner = Array.from({ length: Math.min(times - 1, MAX_SPLITS) }, (_, index): [Term, (by: Term) => Term] => [
    apply(operator, args, index + 1),
    (by) => apply(operator, [by], times - index - 1),
  ]);
  const below = args.flatMap((arg, position) =>
    positions(arg).map(([part, fill]): [Term, (by: Term) => Term] => [
      part,
      (by) => apply(operator, args.with(position, fill(by)), times),
    ]),
  );
  return [[term, (by) => by], ...inner, ...below];
}

function unify(pairs: [Term, Term][]): Map<string, Term> | undefined {
  const binding = new Map<string, Term>();
  for (const pair of pairs) {
    const [a, b] = pair.map((side) => substitute(side, binding));
    const [free, value] = a.operator ? [b, a] : [a, b];
    if (same(a, b)) continue;
    if (free.operator ? a.operator !== b.operator : contains(value, free)) return undefined;
    if (free.operator) pairs.push(...pairsInside(a, b));
    else {
      for (const [name, term] of binding) binding.set(name, substitute(term, new Map([[free.name, value]])));
      binding.set(free.name, value);
    }
  }
  return binding;
}

function disagreement(
  spec: Specification,
  { axioms, term, claim }: Overlap,
  examples: Examples,
  budget: Budget,
): Finding[] {
  const { counterexample } = examples.try(claim, EXAMPLES, STEPS_PER_EXAMPLE);
  if (!counterexample && new InductiveSearch(spec, budget, examples).prove(claim)) return [];
  const [one, two] = axioms.map(({ place }) => describePlace({ ...place, column: undefined }));
  const [first, second] = counterexample?.sides ?? [claim.left, claim.right].map(termText);
  const values = Object.entries(counterexample?.values ?? {}).map(([name, value]) => `with $${name} = ${value}, `);
  const detail = `${values.join('')}${one} gives ${first}, and ${two} gives ${second}`;
  return [{ problem: 'overlap', term: termText(term), detail, certain: counterexample !== undefined }];
}
