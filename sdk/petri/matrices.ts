import { SluiceError } from '../plugin/errors.js';
import type { Flow, PetriNet, Transition } from './petri-net.js';
import { effectOf } from './structure.js';

/** A row for each place and a column for each transition: the tokens that a firing adds, or takes if negative. */
export function incidenceMatrix(net: PetriNet): number[][] {
  return matrixOf(net, net.transitions.map(effectOf));
}

/** As `incidenceMatrix`, with only the tokens that a firing needs, as negative numbers (van Dongen, 2018). */
export function consumptionMatrix(net: PetriNet): number[][] {
  const needs = ({ inputs }: Transition) => inputs.map(({ place, weight }) => ({ place, weight: -weight }));
  return matrixOf(net, net.transitions.map(needs));
}

/**
 * As `incidenceMatrix`, with a column for each of these activities. It throws unless the matrix says all there is
 * to say: every transition is visible, has a label of its own, and gives back to no place that it takes from.
 */
export function activityMatrix(net: PetriNet, activities: readonly string[]): number[][] {
  const effects = new Map<string, Flow[]>();
  for (const transition of net.transitions) {
    const { id, label, inputs, outputs } = transition;
    const refuse = (why: string) => new SluiceError(`The net has no matrix by activity: transition "${id}" ${why}.`);
    if (label === null) throw refuse('is silent');
    if (effects.has(label)) throw refuse(`shares the label "${label}"`);
    if (inputs.some((input) => outputs.some(({ place }) => place === input.place))) throw refuse('has a self-loop');
    effects.set(label, effectOf(transition));
  }
  return matrixOf(
    net,
    activities.map((activity) => effects.get(activity) ?? []),
  );
}

function matrixOf(net: PetriNet, columns: readonly (readonly Flow[])[]): number[][] {
  const rows = net.places.map(() => columns.map(() => 0));
  for (const [column, flows] of columns.entries()) for (const { place, weight } of flows) rows[place][column] = weight;
  return rows;
}
