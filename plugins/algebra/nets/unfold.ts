// Turns an algebraic net into a place/transition net: a place for each token that can reach a place, and a transition
// for each binding that can fire.
import { type Context, formatValue, PetriNet, SluiceError } from 'sluice-pm/sdk';
import type { AlgebraicNet } from './algebraic-net.js';
import { Bindings, type Firing } from './bindings.js';
import { envelopeOf, MarkingSearch } from './search.js';

export interface NetBudget {
  readonly maxStates: number;
  /** For rewriting one term. */
  readonly maxSteps: number;
}

/** The work for a first try at the envelope, which is wasted on a net that has none. */
export const QUICK_WORK = 100_000;

export function unfold(
  net: AlgebraicNet,
  { maxStates, maxSteps, labels }: NetBudget & { readonly labels: 'name' | 'binding' },
  context: Pick<Context, 'checkpoint' | 'progress' | 'warn'>,
): PetriNet {
  const bindings = new Bindings(net, maxSteps, context);
  const quick = envelopeOf(bindings, bindings.initial, QUICK_WORK);
  const search = new MarkingSearch(bindings);
  // Once all that may fire has fired, the other markings have nothing to add.
  const ending = search.run(maxStates, context, () => search.fired.size === quick?.firings.size);
  let firings: ReadonlySet<Firing> = search.fired;
  if (ending === 'budget') {
    const envelope = quick ?? envelopeOf(bindings, search.reached, QUICK_WORK + maxStates * 5);
    const budget = `${formatValue(search.size - 1)} markings`;
    if (!envelope) {
      throw new SluiceError(
        `The unfolding does not end within ${budget}: ${search.growth()}.\nBound it with a guard, or run "unfold" with a higher maxStates. "invariant" works on endless nets.`,
      );
    }
    const unseen = envelope.firings.size - firings.size;
    if (unseen > 0)
      context.warn(`${unseen} of the transitions did not fire within ${budget}. They are kept, and may be dead.`);
    firings = envelope.firings;
  }
  const unfolded = toPetriNet(bindings, [...firings], labels === 'binding');
  if (bindings.stuck) context.warn(`Some firings may be missing, because ${bindings.stuck} is stuck on an operation.`);
  return unfolded;
}

function toPetriNet(bindings: Bindings, firings: readonly Firing[], withBindings: boolean): PetriNet {
  const { net, slots, machine } = bindings;
  const used = new Set([...bindings.initial, ...firings.flatMap(({ takes, gives }) => [...takes, ...gives])]);
  const counts = new Map<string, number>();
  const numbered = (name: string): string => {
    counts.set(name, (counts.get(name) ?? 0) + 1);
    return `${name}.${counts.get(name)}`;
  };
  const ids = new Map([...used].map((slot) => [slot, numbered(net.places[slots[slot].place].name)]));
  const idOf = (slot: number): string => ids.get(slot) as string;
  const initial: Record<string, number> = {};
  for (const slot of bindings.initial) initial[idOf(slot)] = (initial[idOf(slot)] ?? 0) + 1;
  const transitions = firings.map((firing) => {
    const { name, variables } = firing.transition;
    return {
      id: numbered(name),
      label: withBindings && variables.length > 0 ? `${name}(${bindings.bindingText(firing)})` : name,
    };
  });
  return new PetriNet({
    name: net.spec.name,
    places: [...used].map((slot) => ({
      id: idOf(slot),
      name: `${net.places[slots[slot].place].name}[${machine.heap.text(slots[slot].token, 500)}]`,
    })),
    transitions,
    arcs: firings.flatMap(({ takes, gives }, index) => [
      ...takes.map((slot) => ({ from: idOf(slot), to: transitions[index].id })),
      ...gives.map((slot) => ({ from: transitions[index].id, to: idOf(slot) })),
    ]),
    initial,
  });
}
