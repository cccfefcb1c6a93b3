// Innermost rewriting one step at a time, leftmost first. It gives the machine's results, slowly, and shows its work.
import { SluiceError } from 'sluice-pm/sdk';
import type { Axiom } from '../spec/elaborate.js';
import type { Specification } from '../spec/specification.js';
import { MAX_DEPTH } from '../spec/syntax.js';
import {
  apply,
  inside,
  match,
  type Operator,
  pairsInside,
  same,
  substitute,
  subterms,
  type Term,
  withArgs,
} from '../spec/term.js';
import { OutOfSteps } from './machine.js';

const MAX_SIZE = 50_000;
const MAX_NESTED_CONDITIONS = 200;

export function isValue(term: Term): boolean {
  return subterms(term).every(({ operator }) => operator?.isGenerator);
}

/** Whether two normal forms differ whatever their variables and stuck operations might be. */
export function areApart(spec: Specification, a: Term, b: Term): boolean {
  if (!spec.isFree(a.operator) || !spec.isFree(b.operator)) return isValue(a) && isValue(b) && !same(a, b);
  return a.operator !== b.operator || pairsInside(a, b).some(([left, right]) => areApart(spec, left, right));
}

export class Stepper {
  private readonly normal = new WeakSet<Term>();
  private readonly used: Axiom[] = [];
  private nesting = 0;

  constructor(
    private readonly spec: Specification,
    private readonly maxSteps: number,
  ) {}

  /** The term after each step. The steps that decide a condition are not among them. */
  *trace(start: Term): Generator<Term> {
    for (let term = this.step(start); term; term = this.step(term)) {
      if (term.depth > MAX_DEPTH || term.size > MAX_SIZE) throw tooLarge();
      yield term;
    }
  }

  normalForm(start: Term): Term {
    let last = start;
    for (const term of this.trace(start)) last = term;
    return last;
  }

  private step(term: Term): Term | undefined {
    if (!term.operator || this.normal.has(term)) return undefined;
    for (const [position, arg] of term.args.entries()) {
      const next = this.step(arg);
      if (next) return withArgs(term, term.args.with(position, next));
    }
    // Of a repeated operator, the innermost application goes first.
    for (let times = 1; times <= term.times && this.spec.rulesOf(term.operator).length > 0; times++) {
      const next = this.atRoot(apply(term.operator, term.args, times));
      if (next) return times === term.times ? next : apply(term.operator, [next], term.times - times);
      if (times > this.maxSteps) throw new OutOfSteps(this.maxSteps, []);
    }
    this.normal.add(term);
    return undefined;
  }

  private atRoot(term: Term): Term | undefined {
    for (const rule of this.spec.rulesOf(term.operator as Operator)) {
      const binding = new Map<string, Term>();
      if (!inside(rule.pattern).every((arg, position) => match(arg, inside(term)[position], binding))) continue;
      if (this.used.push(rule) > this.maxSteps) {
        throw new OutOfSteps(this.maxSteps, [...new Set(this.used.slice(this.maxSteps >> 1))]);
      }
      if (++this.nesting > MAX_NESTED_CONDITIONS) throw tooLarge();
      const applies = rule.tests.every(({ left, right, equal }) => {
        const [a, b] = [left, right].map((side) => this.normalForm(substitute(side, binding)));
        return equal ? same(a, b) : areApart(this.spec, a, b);
      });
      this.nesting--;
      if (applies) return substitute(rule.right, binding);
    }
    return undefined;
  }
}

function tooLarge(): SluiceError {
  return new SluiceError('The terms grow too large to trace. Leave out trace=true.');
}
