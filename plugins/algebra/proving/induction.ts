// A search for proofs by simplification, case analysis and structural induction. It follows Boyer and Moore's "A
// Computational Logic" (1979): use the hypothesis, generalise what both sides share, and go on by a new induction.
import type { Specification } from '../spec/specification.js';
import {
  type Clause,
  clauseText,
  literalsText,
  mapClause,
  pairsInside,
  replace,
  same,
  subterms,
  type Term,
  termsOf,
  termText,
  variablesOf,
} from '../spec/term.js';
import type { Examples } from './examples.js';
import {
  assuming,
  casesOf,
  contains,
  type Goal,
  type Hypothesis,
  instantiate,
  namer,
  quantified,
  type TidyGoal,
  tidy,
} from './goal.js';
import { type Blocker, type Budget, RanAway } from './simplifier.js';
import { consequences, rewrites, type Use } from './use-hypotheses.js';

/** The lines of a proof. */
export type Proof = readonly string[];

const MAX_DEPTH = 8;
const MAX_USES = 3;
const [QUICK_EXAMPLES, QUICK_STEPS] = [60, 5000];

const indented = (proof: Proof): Proof => proof.map((line) => `  ${line}`);
const shown = (clause: Clause): string => clauseText(clause).replaceAll('$?', '$');

export class InductiveSearch {
  private readonly lemmas: Hypothesis[] = [];
  private readonly rewriting: Clause[] = [];
  /** By a goal's text: its proof, or the depth at which none was found. */
  private readonly known = new Map<string, Proof | number>();

  constructor(
    private readonly spec: Specification,
    private readonly budget: Budget,
    private readonly examples: Examples,
  ) {}

  /** Only for what has been proved. It rewrites by itself if it `isSafe`, or makes terms smaller. */
  addLemma(clause: Clause, name: string, isSafe: boolean): void {
    const general = quantified(clause);
    const { left, right, equal, conditions } = general;
    const count = (side: Term, each: Term): number => subterms(side).filter((term) => same(term, each)).length;
    const shrinks =
      left.size > right.size && variablesOf([right]).every((each) => count(right, each) <= count(left, each));
    if (!isSafe) this.lemmas.push({ clause: general, name });
    if (equal && conditions.length === 0 && (isSafe || shrinks) && !this.spec.isFree(left.operator))
      this.rewriting.push(general);
    this.known.clear();
  }

  /** A proof with as few nested inductions and case analyses as it can find. */
  prove(clause: Clause, share = 1): Proof | undefined {
    const depths = Array.from({ length: MAX_DEPTH + 1 }, (_, depth) => depth);
    return this.budget.within(share, () => first(depths, (depth) => this.attempt({ clause, hypotheses: [] }, depth)));
  }

  private attempt(goal: Goal, depth: number, uses = MAX_USES): Proof | undefined {
    const key = JSON.stringify([uses, ...[goal, ...goal.hypotheses].map(({ clause }) => keyOf(clause))]);
    const known = this.known.get(key) ?? -1;
    if (typeof known !== 'number' || known >= depth) return typeof known === 'number' ? undefined : known;
    this.budget.spend(10);
    let proof: Proof | undefined;
    try {
      proof = this.simplifyThenSearch(goal, depth, uses);
    } catch (error) {
      if (!(error instanceof RanAway)) throw error;
    }
    this.known.set(key, proof ?? depth);
    return proof;
  }

  private simplifyThenSearch(start: Goal, depth: number, uses: number): Proof | undefined {
    const goal = tidy(this.spec, this.budget, this.rewriting, start);
    if (!goal) return ['The conditions cannot all hold.'];
    const { clause, simplifier } = goal;
    const { left, right, equal } = clause;
    const by = `the axioms${this.rewriting.length > 0 ? ' and lemmas' : ''}`;
    const lines = shown(clause) === shown(start.clause) ? [] : [`By ${by}, this is ${shown(clause)}`];
    if (simplifier.decide(clause)) return [...lines, equal ? 'Both sides are the same.' : 'The sides differ.'];
    const rest =
      equal && left.operator === right.operator && this.spec.isFree(left.operator)
        ? this.byArguments(goal, depth, uses)
        : this.search(goal, depth, uses);
    return rest && [...lines, ...rest];
  }

  private byArguments(goal: Goal, depth: number, uses: number): Proof | undefined {
    const { clause } = goal;
    const parts = pairsInside(clause.left, clause.right).filter(([a, b]) => !same(a, b));
    const proofs = this.all(parts, ([left, right]) => {
      const proof = this.attempt({ ...goal, clause: { ...clause, left, right } }, depth, uses);
      return (
        proof && [
          `Under ${clause.left.name}, it remains to show ${termText(left)} = ${termText(right)}`,
          ...(parts.length > 1 ? indented(proof) : proof),
        ]
      );
    });
    return proofs;
  }

  private search(goal: TidyGoal, depth: number, uses: number): Proof | undefined {
    const options =
      uses > 0
        ? [...goal.hypotheses, ...this.lemmas].flatMap((each) => [...rewrites(goal, each), ...consequences(goal, each)])
        : [];
    const using = ({ clause, hypothesis }: Use, next: number, keeps: boolean): Proof | undefined => {
      const hypotheses = goal.hypotheses.filter((each) => keeps || each !== hypothesis);
      const proof = this.attempt(
        { clause, hypotheses },
        next,
        next === 0 ? uses - 1 : Math.min(uses - 1, hypotheses.length),
      );
      return proof && [`By ${hypothesis.name}, this is ${shown(clause)}`, ...proof];
    };
    const closed = first(options, (use) => using(use, 0, true));
    if (closed || depth === 0) return closed;
    const blockers = distinct(goal.blockers);
    if (goal.hypotheses.length > 0) {
      const proof =
        first(options, (use) => using(use, depth, false)) ??
        first(blockers, (each) => this.byCases(goal, each, depth - 1));
      // A new induction could not use the hypotheses, which speak of these very variables.
      return proof ?? this.attempt({ clause: goal.clause, hypotheses: [] }, depth, 0);
    }
    this.budget.spend(QUICK_EXAMPLES);
    if (this.examples.try(goal.clause, QUICK_EXAMPLES, QUICK_STEPS).counterexample) return undefined;
    const isVariable = (each: Blocker): each is Term => !('equal' in each) && !each.operator;
    const splittable = blockers.length > 0 ? blockers.filter(isVariable) : variablesOf(termsOf(goal.clause));
    return (
      first(this.sharedTerms(goal.clause), (term) => this.byGeneralising(goal, term, depth)) ??
      first(splittable, (each) => this.byInduction(goal, each, depth - 1)) ??
      first(
        blockers.filter((each) => !isVariable(each)),
        (each) => this.byCases(goal, each, depth - 1),
      ) ??
      first(options, (use) => using(use, depth - 1, false))
    );
  }

  private byCases(goal: Goal, blocker: Blocker, depth: number): Proof | undefined {
    const cases = casesOf(this.spec, goal, blocker);
    const proof = this.all(cases, ({ assumed }) => {
      const lines = this.attempt(assuming(goal, assumed), depth);
      return lines && [`If ${literalsText([assumed])}:`, ...indented(lines)];
    });
    return cases.length > 0 && proof ? ['By cases:', ...indented(proof)] : undefined;
  }

  private byInduction({ clause }: Goal, on: Term, depth: number): Proof | undefined {
    const goal = { clause, hypotheses: [] };
    const at = (value: Term): Clause => instantiate(goal, new Map([[on.name, value]])).clause;
    const cases = casesOf(this.spec, goal, on);
    let isInduction = false;
    const proof = this.all(cases, ({ assumed, parts }) => {
      const smaller = parts.filter(({ sort }) => sort === on.sort);
      const hypotheses = smaller.map((part) => ({
        clause: quantified(at(part), part),
        name: `the hypothesis for ${termText(part)}`,
      }));
      isInduction ||= smaller.length > 0;
      const lines = this.attempt({ clause: at(assumed.right), hypotheses }, depth);
      const given = hypotheses.map((each) => `, given ${shown(each.clause)}`).join('');
      return lines && [`If ${literalsText([assumed])}${given}:`, ...indented(lines)];
    });
    return cases.length > 0 && proof
      ? [`By ${isInduction ? 'induction' : 'cases'} on ${termText(on)}:`, ...indented(proof)]
      : undefined;
  }

  private byGeneralising(goal: Goal, term: Term, depth: number): Proof | undefined {
    const fresh = namer(goal)([...term.sort][0], term.sort);
    const clause = mapClause(goal.clause, (side) => replace(side, term, fresh));
    const proof = this.attempt({ clause, hypotheses: [] }, depth, 0);
    return (
      proof && [
        `It is enough to show it for any ${termText(fresh)} in place of ${termText(term)}: ${shown(clause)}`,
        ...proof,
      ]
    );
  }

  /** The operations that stand in two sides of a clause, largest first. */
  private sharedTerms(clause: Clause): Term[] {
    const sides = termsOf(clause);
    const applied = sides.flatMap((side) => subterms(side)).filter(({ operator }) => operator && !operator.isGenerator);
    return distinct(applied.filter((term) => sides.filter((side) => contains(side, term)).length > 1)).sort(
      (a, b) => b.size - a.size,
    );
  }

  private all<T>(items: readonly T[], prove: (item: T) => Proof | undefined): Proof | undefined {
    const lines: string[] = [];
    for (const item of items) {
      const proof = prove(item);
      if (!proof) return undefined;
      lines.push(...proof);
    }
    return lines;
  }
}

function first<T>(items: readonly T[], prove: (item: T) => Proof | undefined): Proof | undefined {
  for (const item of items) {
    const proof = prove(item);
    if (proof) return proof;
  }
  return undefined;
}

function distinct<T extends Blocker>(items: readonly T[]): T[] {
  const textOf = (item: Blocker): string =>
    'equal' in item ? literalsText([{ ...item, equal: true }]) : termText(item);
  return [...new Map(items.map((item) => [textOf(item), item])).values()];
}

/** With its operators and sorts, since overloading can make two goals read alike. */
function keyOf(clause: Clause): string {
  const parts = termsOf(clause).flatMap((term) => subterms(term));
  return `${clauseText(clause)} ${parts.map(({ operator, sort }) => operator?.index ?? sort).join()}`;
}
