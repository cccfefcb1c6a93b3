import { SluiceError } from '../plugin/errors.js';
import type { Marking, PetriNet, Transition } from './petri-net.js';

/** Whether the first marking has at least the tokens of the second on every place. */
export function covers(marking: Marking, other: Marking): boolean {
  return other.every((tokens, place) => marking[place] >= tokens);
}

/** The tokens of both markings together. */
export function addMarkings(marking: Marking, other: Marking): Marking {
  return marking.map((tokens, place) => tokens + other[place]);
}

/** The marking after a transition that need not be enabled: it takes what tokens there are. */
export function fireWeakly({ inputs, outputs }: Transition, marking: Marking): Marking {
  const next = [...marking];
  for (const { place, weight } of inputs) next[place] = Math.max(0, next[place] - weight);
  for (const { place, weight } of outputs) next[place] += weight;
  return next;
}

/** The final marking of a net that needs one; otherwise it throws an error that tells the user what to do. */
export function finalOf(net: PetriNet): Marking {
  if (net.final) return net.final;
  throw new SluiceError(
    'The net has no final marking, so no run of it is complete.\nGive it one with mark-net final=.',
  );
}
