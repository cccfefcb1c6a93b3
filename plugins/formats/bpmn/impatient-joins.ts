// Inclusive joins where the states are too many to list, as when a parallel split in a loop piles up tokens. No net can
// tell that all of those have arrived, so such a join does not wait.
import { NetBuilder, type PetriNet, placeLinks, type Transition } from 'sluice-pm/sdk';
import type { NestedNet } from './nested-net.js';

/**
 * A join before the end lets each token pass alone, which changes no trace. Any other takes some of the tokens that
 * are there, which keeps every trace but may add others; those joins are `early`.
 */
export function withoutWaiting(nested: NestedNet, joins: ReadonlySet<string>): { net: PetriNet; early: string[] } {
  const { net } = nested;
  const builder = new NetBuilder(net).remove(joins);
  const idsOf = (flows: Transition['inputs']) => flows.map(({ place }) => net.places[place].id);
  const early: string[] = [];
  for (const join of net.transitions.filter(({ id }) => joins.has(id))) {
    const step = (from: string[], to: string[]) => builder.connect(from, null, to, builder.freshId(`${join.id}_`));
    const inputs = idsOf(join.inputs);
    let onwards = idsOf(join.outputs);
    const isEarly = !leadsOnlyToEnd(join, nested, joins);
    if (isEarly) early.push(join.id);
    // From the last input to the first: a token that has entered may take along one from each later input.
    for (const [at, input] of [...inputs.entries()].reverse()) {
      step([input], onwards);
      if (!isEarly || at === 0) continue;
      const before = builder.addPlace(builder.freshId(`${join.id}_p`));
      step([before], onwards);
      step([before, input], onwards);
      onwards = [before];
    }
  }
  return { net: builder.build(), early };
}

/** Whether no activity follows a join, and no other node that counts its tokens. */
function leadsOnlyToEnd(join: Transition, { net, standIns }: NestedNet, joins: ReadonlySet<string>): boolean {
  const { consumers } = placeLinks(net);
  const after = ({ outputs }: Transition) => outputs.flatMap(({ place }) => consumers[place]);
  const later = new Set(after(join));
  for (const transition of later) for (const next of after(transition)) later.add(next);
  const isIdle = ({ id, label, inputs }: Transition) =>
    label === null && !standIns.includes(id) && (inputs.length === 1 || joins.has(id));
  return !later.has(join) && [...later].every(isIdle);
}
