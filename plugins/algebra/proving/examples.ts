// Tries a statement on values, smallest first. That can refute it, and never proves it.
import type { Monitor } from 'sluice-pm/sdk';
import { Machine, OutOfSteps } from '../rewriting/machine.js';
import { isValue } from '../rewriting/stepper.js';
import type { Specification } from '../spec/specification.js';
import { apply, type Clause, MAX_TIMES, sidesOf, subterms, type Term, termsOf, variablesOf } from '../spec/term.js';
import { Values } from './values.js';

/** Values that meet a statement's conditions and break its conclusion. */
export interface Counterexample {
  /** By the variable's name, as text. */
  readonly values: Readonly<Record<string, string>>;
  /** What the two sides come to. */
  readonly sides: readonly [string, string];
}

/** What a search found. */
export interface Trial {
  readonly counterexample?: Counterexample;
  /** How many values met the conditions and the conclusion. */
  readonly passed: number;
  /** A side that stayed stuck on an operation. */
  readonly stuck?: string;
  readonly endless?: OutOfSteps;
}

const MAX_SIZE = 60;
const MAX_OVERRUNS = 3;
const SHOWN_LENGTH = 200;

export class Examples {
  private readonly machine: Machine;
  private readonly values: Values;
  private readonly loaded = new Map<Term, number>();

  constructor(
    private readonly spec: Specification,
    private readonly monitor: Monitor,
  ) {
    this.machine = new Machine(spec, monitor);
    this.values = new Values(spec);
  }

  /** Tries about `count` combinations. With `refutes`, that decides from the two sides whether the statement is broken. */
  try(clause: Clause, count: number, maxSteps: number, refutes?: (left: string) => boolean): Trial {
    const { machine } = this;
    const { heap } = machine;
    const variables = variablesOf(termsOf(clause));
    const names = variables.map(({ name }) => name);
    const meets = machine.decider(clause.conditions, names);
    const [left, right] = sidesOf([clause]).map((side) => machine.evaluator(side, names));
    let [passed, overruns] = [0, 0];
    let [stuck, endless]: [string?, OutOfSteps?] = [];
    for (const tuple of this.candidates(
      clause,
      variables.map(({ sort }) => sort),
      count,
    )) {
      this.monitor.checkpoint();
      try {
        const values = tuple.map((value) => this.load(value, maxSteps));
        if (!meets(values, maxSteps)) continue;
        const sides = [left(values, maxSteps), right(values, maxSteps)];
        const holds = refutes
          ? !refutes(heap.operatorOf(sides[0]).name)
          : heap.decide(sides[0], sides[1], clause.equal);
        if (holds) passed++;
        else if (holds === undefined) stuck ??= heap.text(sides[heap.isValue(sides[0]) ? 1 : 0], SHOWN_LENGTH);
        else if (
          !refutes &&
          heap.hasStuck &&
          sides.every((side) => heap.isValue(side)) &&
          this.getsStuck(clause, names, tuple, maxSteps)
        )
          stuck ??= 'a term on the way to its sides';
        else {
          const named = Object.fromEntries(names.map((name, index) => [name, heap.text(values[index])]));
          return {
            passed,
            counterexample: {
              values: named,
              sides: [heap.text(sides[0], SHOWN_LENGTH), heap.text(sides[1], SHOWN_LENGTH)],
            },
          };
        }
      } catch (error) {
        if (!(error instanceof OutOfSteps)) throw error;
        endless ??= error;
        if (++overruns === MAX_OVERRUNS) break;
      }
    }
    return { passed, stuck, endless };
  }

  /** A catch-all axiom takes a stuck term for what the axioms before it do not match, and so gives a doubtful value. */
  private getsStuck(clause: Clause, names: readonly string[], tuple: readonly Term[], maxSteps: number): boolean {
    const fresh = new Machine(this.spec, this.monitor);
    const values = tuple.map((value) => fresh.evaluator(value)([], maxSteps));
    for (const term of termsOf(clause)) fresh.evaluator(term, names)(values, maxSteps);
    return fresh.heap.hasStuck;
  }

  private load(value: Term, maxSteps: number): number {
    if (!this.loaded.has(value)) this.loaded.set(value, this.machine.evaluator(value)([], maxSteps));
    return this.loaded.get(value) as number;
  }

  private *candidates(clause: Clause, sorts: readonly string[], count: number): Generator<Term[]> {
    const small: Term[][] = [];
    for (let size = sorts.length; size <= MAX_SIZE && small.length < count; size++) {
      for (const tuple of this.values.tuples(sorts, size)) {
        yield tuple;
        if (small.push(tuple) === count) break;
      }
    }
    // Behaviour changes at the values that the statement and the axioms name, however large they are.
    const landmarks = this.landmarks(clause).slice(0, count / 20);
    for (const tuple of small.slice(0, 10)) {
      for (const value of landmarks) {
        for (const [position, sort] of sorts.entries()) if (sort === value.sort) yield tuple.with(position, value);
        yield tuple.map((other) => (other.sort === value.sort ? value : other));
      }
    }
  }

  private landmarks(clause: Clause): Term[] {
    const named = [clause, ...this.spec.axioms].flatMap(termsOf).flatMap((term) => subterms(term));
    return named.flatMap((term) => {
      const { operator, times } = term;
      if (!operator?.isGenerator || times === 1) return term.size > 2 && isValue(term) ? [term] : [];
      const base = isValue(term) ? term.args[0] : this.values.ofSize(term.sort, 1)[0];
      return base
        ? [times - 1, times, times + 1]
            .filter((each) => each < MAX_TIMES / 2)
            .map((each) => apply(operator, [base], each))
        : [];
    });
  }
}
