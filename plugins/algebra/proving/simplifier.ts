// Rewrites terms with variables, so that each step is right for all their values.
import type { Monitor } from 'sluice-pm/sdk';
import { areApart } from '../rewriting/stepper.js';
import type { Specification } from '../spec/specification.js';
import {
  apply,
  type Clause,
  type Literal,
  mapLiteral,
  match,
  type Operator,
  pairsInside,
  same,
  substitute,
  type Term,
  withArgs,
} from '../spec/term.js';

/** Thrown when the whole search has spent its budget. */
export class OutOfBudget extends Error {}
/** Thrown when one simplification runs away, which ends only the attempt that needed it. */
export class RanAway extends Error {}

/** The work that a search may still do. */
export class Budget {
  private reserve = 0;

  constructor(
    private left: number,
    private readonly monitor: Monitor,
  ) {}

  spend(amount = 1): void {
    this.left -= amount;
    if (this.left < this.reserve) throw new OutOfBudget();
    this.monitor.checkpoint();
  }

  /** The result of some work, unless it needs more than a share of what is left. */
  within<T>(share: number, work: () => T): T | undefined {
    this.reserve = Math.max(0, this.left * (1 - share));
    try {
      return work();
    } catch (error) {
      if (error instanceof OutOfBudget) return undefined;
      throw error;
    }
  }
}

/** What keeps an axiom from applying: the unknown head of a term, or a condition that may go either way. */
export type Blocker = Term | Literal;

const MAX_NESTING = 400;
const MAX_SIZE = 2000;

export class Simplifier {
  /** In the order in which they were met. */
  readonly blockers: Blocker[] = [];
  private readonly normal = new WeakSet<Term>();
  private nesting = 0;

  constructor(
    private readonly spec: Specification,
    private readonly budget: Budget,
    /** What is assumed of the variables as they stand, simplified. An equation rewrites from left to right. */
    private readonly facts: readonly Literal[] = [],
    /** Proved equations that are safe to rewrite with. */
    private readonly lemmas: readonly Clause[] = [],
  ) {}

  simplify(term: Term): Term {
    if (!term.operator || this.normal.has(term)) return term;
    if (++this.nesting > MAX_NESTING || term.size > MAX_SIZE) throw new RanAway();
    const { operator, times } = term;
    let result = withArgs(
      term,
      term.args.map((arg) => this.simplify(arg)),
    );
    if (!this.spec.isFree(operator)) {
      result = times > 1 ? this.simplify(apply(operator, term.args, times - 1)) : result;
      result = times > 1 ? apply(operator, [result]) : result;
      const next = this.byFacts(result) ?? this.byAxioms(result) ?? this.byLemmas(result);
      if (next) result = this.simplify(next);
    }
    this.nesting--;
    this.normal.add(result);
    return result;
  }

  literal(literal: Literal): Literal {
    return mapLiteral(literal, (side) => this.simplify(side));
  }

  /** Whether a simplified literal holds, fails, or may do either. */
  decide({ left, right, equal }: Literal): boolean | undefined {
    if (same(left, right)) return equal;
    return this.differ(left, right) ? !equal : undefined;
  }

  /** The right side of the first axiom that applies. An earlier one that might apply blocks those after it. */
  byAxioms(term: Term): Term | undefined {
    for (const { pattern, tests, right } of this.spec.rulesOf(term.operator as Operator)) {
      this.budget.spend();
      const binding = new Map<string, Term>();
      const blockers: Blocker[] = [];
      if (!match(pattern, term, binding)) {
        if (pairsInside(pattern, term).some(([part, arg]) => this.clashes(part, arg, blockers))) continue;
      } else if (
        tests.some((test) =>
          this.fails(
            mapLiteral(test, (side) => substitute(side, binding)),
            blockers,
          ),
        )
      )
        continue;
      else if (blockers.length === 0) return substitute(right, binding);
      this.blockers.push(...blockers);
      return undefined;
    }
    return undefined;
  }

  private fails(test: Literal, blockers: Blocker[]): boolean {
    const simplified = this.literal(test);
    const holds = this.decide(simplified);
    if (holds === undefined) blockers.push(simplified);
    return holds === false;
  }

  private clashes(pattern: Term, term: Term, blockers: Blocker[]): boolean {
    if (!pattern.operator) return false;
    if (!this.spec.isFree(term.operator)) {
      if (areApart(this.spec, pattern, term)) return true;
      blockers.push(term);
      return false;
    }
    return (
      pattern.operator !== term.operator || pairsInside(pattern, term).some(([a, b]) => this.clashes(a, b, blockers))
    );
  }

  private differ(a: Term, b: Term): boolean {
    const { spec } = this;
    const holds = (whole: Term, part: Term): boolean =>
      spec.isFree(whole.operator) && whole.args.some((arg) => same(arg, part) || holds(arg, part));
    const isAssumed = ({ left, right, equal }: Literal): boolean =>
      !equal && ((same(left, a) && same(right, b)) || (same(left, b) && same(right, a)));
    if (areApart(spec, a, b) || holds(a, b) || holds(b, a) || this.facts.some(isAssumed)) return true;
    return (
      a.operator === b.operator && spec.isFree(a.operator) && pairsInside(a, b).some(([x, y]) => this.differ(x, y))
    );
  }

  private byFacts(term: Term): Term | undefined {
    return this.facts.find(({ left, equal }) => equal && same(left, term))?.right;
  }

  private byLemmas(term: Term): Term | undefined {
    for (const { left, right } of this.lemmas) {
      const binding = new Map<string, Term>();
      if (match(left, term, binding)) return substitute(right, binding);
    }
    return undefined;
  }
}
