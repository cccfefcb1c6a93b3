// Decides exactly what the candidate rules on two activities imply. All traces fall into a few classes by which
// candidates they satisfy, and a rule is implied if no class satisfies the others and violates it.
import { DEAD, machinesOf } from '../logic/machines.js';
import { BINARY_CANDIDATES, instantiate, UNARY_CANDIDATES } from './candidates.js';

/** The binary candidates, then the unary ones on `a`, then those on `b`. */
const CANDIDATES = [
  ...BINARY_CANDIDATES,
  ...UNARY_CANDIDATES,
  ...UNARY_CANDIDATES.map((rule) => instantiate(rule, 'b', 'b')),
];

export class PairLogic {
  /** For each candidate, a bit for each class that satisfies it. */
  private readonly classes: bigint[];
  private readonly all: bigint;
  private readonly breadth: number[];

  constructor() {
    const outcomes = [...reachableOutcomes()];
    const columns = CANDIDATES.map((_, at) => outcomes.map((outcome) => outcome[at]).join(''));
    this.classes = columns.map((bits) => BigInt(`0b${bits}`));
    this.all = (1n << BigInt(outcomes.length)) - 1n;
    this.breadth = columns.map((bits) => bits.replaceAll('0', '').length);
  }

  /** Those of the `droppable` candidates that are needed beside the `fixed` ones. The weakest are dropped first. */
  needed(droppable: readonly number[], fixed: readonly number[]): number[] {
    const { classes, breadth } = this;
    const meeting = (start: bigint, candidates: readonly number[]) =>
      candidates.reduce((bits, at) => bits & classes[at], start);
    const base = meeting(this.all, fixed);
    let kept = [...droppable];
    for (const candidate of droppable.toSorted((a, b) => breadth[b] - breadth[a])) {
      const others = kept.filter((other) => other !== candidate);
      const allowed = meeting(base, others);
      // Rules that contradict each other imply everything, which is no reason to drop one.
      if (allowed !== 0n && (allowed & ~classes[candidate]) === 0n) kept = others;
    }
    return kept;
  }
}

/** For each state of the product of all the automata, a 0 or a 1 for each candidate. */
function reachableOutcomes(): Set<string> {
  const owners = CANDIDATES.flatMap((rule, owner) => machinesOf(rule).map((machine) => ({ machine, owner })));
  const start = owners.map(() => 0);
  const [states, outcomes] = [new Map([[String.fromCharCode(...start), start]]), new Set<string>()];
  for (const state of states.values()) {
    const outcome = CANDIDATES.map(() => 1);
    for (const [at, { machine, owner }] of owners.entries())
      if (state[at] === DEAD || !machine.accepts(state[at])) outcome[owner] = 0;
    outcomes.add(outcome.join(''));
    for (const activity of ['a', 'b', undefined]) {
      const next = owners.map(({ machine }, at) => (state[at] === DEAD ? DEAD : machine.step(state[at], activity)));
      const key = String.fromCharCode(...next);
      if (!states.has(key)) states.set(key, next);
    }
  }
  return outcomes;
}
