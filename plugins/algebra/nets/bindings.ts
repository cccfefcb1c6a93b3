// Finds the bindings of a net's transitions. A token on a place is a slot, and a binding a firing over slots.
import type { Monitor } from 'sluice-pm/sdk';
import type { Heap } from '../rewriting/heap.js';
import { type Decider, type Evaluator, Machine } from '../rewriting/machine.js';
import { type Term, variablesOf } from '../spec/term.js';
import type { AlgebraicNet, GuardedTransition, Inscription } from './algebraic-net.js';

/** A value on a place. */
export interface Slot {
  readonly place: number;
  readonly token: number;
}

/** A transition with values for its variables. `takes` and `gives` list slots, once for each token. */
export interface Firing {
  readonly transition: GuardedTransition;
  readonly values: readonly number[];
  readonly takes: readonly number[];
  /** Computed when it is first read, since a binding that is never enabled need not make sense. */
  readonly gives: readonly number[];
}

interface Compiled {
  readonly transition: GuardedTransition;
  readonly patterns: readonly Inscription[];
  readonly domains: readonly (readonly [number, readonly number[]])[];
  readonly guard: Decider;
  readonly inputs: readonly (readonly [number, Evaluator])[];
  readonly outputs: readonly (readonly [number, Evaluator])[];
  /** By the values; `null` where the guard fails. */
  readonly known: Map<string, Firing | null>;
}

/** The tokens that there are on each place, each once. */
export type TokensByPlace = readonly (readonly number[])[];

export class Bindings {
  readonly slots: Slot[] = [];
  /** The slots of the initial marking. */
  readonly initial: readonly number[];
  readonly machine: Machine;
  /** The first guard or token that is stuck on an operation. A binding may then fail to fire that should. */
  stuck?: string;
  /** How many tokens and values have been tried. */
  work = 0;
  private readonly heap: Heap;
  private readonly slotIndex: Map<number, number>[];
  private readonly compiled: readonly Compiled[];

  constructor(
    readonly net: AlgebraicNet,
    private readonly maxSteps: number,
    private readonly monitor: Monitor,
  ) {
    this.machine = new Machine(net.spec, monitor);
    this.heap = this.machine.heap;
    this.slotIndex = net.places.map(() => new Map());
    this.initial = net.places.flatMap(({ tokens }, place) =>
      tokens.map((term) => this.slotOf(place, this.valueOf(term))),
    );
    this.compiled = net.transitions.map((transition) => this.compile(transition));
  }

  /** Visits each binding whose patterns match these tokens and whose guard holds, until `visit` gives true. */
  some(tokens: TokensByPlace, visit: (firing: Firing) => boolean, maxWork = Number.POSITIVE_INFINITY): boolean {
    return this.compiled.some((compiled) => {
      const { transition, patterns, domains } = compiled;
      const extend = (position: number, values: readonly number[]): boolean => {
        if (++this.work % 4096 === 0) this.monitor.checkpoint();
        if (this.work > maxWork) return true;
        if (position < patterns.length) {
          const { place, term } = patterns[position];
          return tokens[place].some((token) => {
            const next = [...values];
            return this.match(term, token, transition.variables, next)
              ? extend(position + 1, next)
              : ++this.work > maxWork;
          });
        }
        const [index, domain] = domains[position - patterns.length] ?? [];
        if (domain) return domain.some((value) => extend(position + 1, values.with(index, value)));
        const firing = this.firingOf(compiled, values);
        return firing !== null && visit(firing);
      };
      return extend(
        0,
        transition.variables.map(() => 0),
      );
    });
  }

  byPlace(slots: Iterable<number>): number[][] {
    const tokens = this.net.places.map((): number[] => []);
    for (const slot of slots) tokens[this.slots[slot].place].push(this.slots[slot].token);
    return tokens;
  }

  /** `$u = Ada, $n = zero` */
  bindingText({ transition, values }: Pick<Firing, 'transition' | 'values'>): string {
    return transition.variables.map((name, index) => `$${name} = ${this.heap.text(values[index])}`).join(', ');
  }

  private compile(transition: GuardedTransition): Compiled {
    const { variables, inputs, outputs, guard } = transition;
    const arcs = (inscriptions: readonly Inscription[]): [number, Evaluator][] =>
      inscriptions.map(({ place, term }) => [place, this.machine.evaluator(term, variables)]);
    // A pattern that binds nothing new is looked up like a computed term.
    const bound = new Set<string>();
    const bindsMore = (term: Term): boolean => {
      const { size } = bound;
      for (const { name } of variablesOf([term])) bound.add(name);
      return bound.size > size;
    };
    return {
      transition,
      patterns: inputs.filter(({ term }) => this.net.isPattern(term) && bindsMore(term)),
      domains: [...transition.domains].map(([name, values]) => [
        variables.indexOf(name),
        [...new Set(values.map((each) => this.valueOf(each)))],
      ]),
      guard: this.machine.decider(guard, variables),
      ...{ inputs: arcs(inputs), outputs: arcs(outputs), known: new Map() },
    };
  }

  private firingOf({ transition, guard, inputs, outputs, known }: Compiled, values: readonly number[]): Firing | null {
    const key = values.join();
    let firing = known.get(key);
    if (firing !== undefined) return firing;
    const slotsOf = (arcs: Compiled['inputs']): number[] =>
      arcs.map(([place, evaluate]) => this.slotOf(place, evaluate(values, this.maxSteps)));
    const holds = guard(values, this.maxSteps);
    if (holds === undefined)
      this.stuck ??= `the guard of ${transition.name} with ${this.bindingText({ transition, values })}`;
    let gives: number[] | undefined;
    firing = holds
      ? {
          ...{ transition, values, takes: slotsOf(inputs) },
          get gives() {
            gives ??= slotsOf(outputs);
            return gives;
          },
        }
      : null;
    known.set(key, firing);
    return firing;
  }

  private match(pattern: Term, token: number, variables: readonly string[], values: number[]): boolean {
    const { heap } = this;
    if (!pattern.operator) {
      const index = variables.indexOf(pattern.name);
      values[index] ||= token;
      return values[index] === token;
    }
    if (heap.operatorOf(token) !== pattern.operator || heap.timesOf(token) < pattern.times) return false;
    return heap
      .inside(token, pattern.times)
      .every((arg, position) => this.match(pattern.args[position], arg, variables, values));
  }

  private valueOf(term: Term): number {
    return this.machine.evaluator(term)([], this.maxSteps);
  }

  private slotOf(place: number, token: number): number {
    const index = this.slotIndex[place];
    if (!this.heap.isValue(token))
      this.stuck ??= `the token ${this.heap.text(token, 200)} for ${this.net.places[place].name}`;
    if (!index.has(token)) index.set(token, this.slots.push({ place, token }) - 1);
    return index.get(token) as number;
  }
}
