// A model without concurrency, as a deterministic automaton over the numbered activities of a sublog.
import { reachableFrom, reversed } from 'sluice-pm/experimental';
import { NetBuilder, type PetriNet } from 'sluice-pm/sdk';

/** The label, and the target, of the edge by which a case ends. */
export const END = -1;

export interface State {
  /** Stays the same while the automaton is edited and renumbered. */
  readonly id: number;
  /** From an activity, or `END`, to the index of the next state. */
  readonly edges: Map<number, number>;
}

/** Cases start in the first state. */
export type Automaton = readonly State[];

export function edgeCount(automaton: Automaton): number {
  return automaton.reduce((sum, { edges }) => sum + edges.size, 0);
}

/** The activity of each edge that has one. */
export function labelsOf(automaton: Automaton): number[] {
  return automaton.flatMap(({ edges }) => [...edges.keys()].filter((label) => label !== END));
}

export function successorsOf(automaton: Automaton): number[][] {
  return automaton.map(({ edges }) => [...edges.values()].filter((target) => target !== END));
}

/** Without the states that no complete run passes; `undefined` if there is no complete run. */
export function trimmed(automaton: Automaton): Automaton | undefined {
  const successors = successorsOf(automaton);
  const finals = [...automaton.keys()].filter((state) => automaton[state].edges.has(END));
  const [reached, ending] = [reachableFrom(successors, [0]), reachableFrom(reversed(successors), finals)];
  if (!ending.has(0)) return undefined;
  let count = 0;
  return renumbered(
    automaton,
    automaton.map((_, state) => (reached.has(state) && ending.has(state) ? count++ : undefined)),
  );
}

/** Joins the states that allow the same futures, by Moore's refinement. */
export function minimised(automaton: Automaton): Automaton {
  const sorted = automaton.map(({ edges }) => [...edges].sort(([a], [b]) => a - b));
  let classOf = automaton.map(() => 0);
  for (let classes = 1; ; ) {
    const known = new Map<string, number>();
    const before = classOf;
    classOf = sorted.map((edges) => {
      const signature = edges.map(([label, target]) => `${label}>${before[target]}`).join();
      if (!known.has(signature)) known.set(signature, known.size);
      return known.get(signature) as number;
    });
    if (known.size === classes) return renumbered(automaton, classOf);
    classes = known.size;
  }
}

/** A state without a number is left out. Of several with one number, the first stands for all. */
function renumbered(automaton: Automaton, numbers: readonly (number | undefined)[]): Automaton {
  const states: State[] = [];
  for (const [state, { id, edges }] of automaton.entries()) {
    const number = numbers[state];
    if (number === undefined || states[number]) continue;
    states[number] = { id, edges: new Map() };
    for (const [label, target] of edges) {
      const next = target === END ? END : numbers[target];
      if (next !== undefined) states[number].edges.set(label, next);
    }
  }
  return states;
}

/** Adds a trimmed automaton between two places: a place for each state, and a transition for each edge. */
export function addAutomaton(
  net: NetBuilder,
  automaton: Automaton,
  names: readonly string[],
  [from, to]: readonly [string, string],
): void {
  const returnsToStart = successorsOf(automaton).some((targets) => targets.includes(0));
  const places = automaton.map(({ edges }, state) => {
    if (state === 0) return returnsToStart ? net.addPlace() : from;
    return edges.size === 1 && edges.has(END) ? to : net.addPlace();
  });
  if (returnsToStart) net.connect([from], null, [places[0]]);
  for (const [state, { edges }] of automaton.entries()) {
    if (places[state] === to) continue;
    for (const [label, target] of edges) {
      net.connect([places[state]], label === END ? null : names[label], [label === END ? to : places[target]]);
    }
  }
}

/** A workflow net with one token, which is sound because every state of a trimmed automaton lies on a complete run. */
export function automatonNet(automaton: Automaton, names: readonly string[]): PetriNet {
  const net = new NetBuilder();
  const [source, sink] = [net.addPlace('source'), net.addPlace('sink')];
  addAutomaton(net, automaton, names, [source, sink]);
  return net.markInitial(source).markFinal(sink).build();
}
