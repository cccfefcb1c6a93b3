import type { Alignments } from 'sluice-pm/plugins/alignments';
import type { PetriNet } from 'sluice-pm/sdk';

/**
 * One less the mean over the transitions of 1/√(firings in the aligned log), with 1 for one that never fires: Buijs,
 * van Dongen and van der Aalst, "Quality dimensions in process discovery" (2014). `null` without transitions.
 */
export function generalization(alignments: Alignments): number | null {
  const firings = alignments.net.transitions.map(() => 0);
  for (const trace of alignments.traces()) {
    for (const { transition } of alignments.moves(trace))
      if (transition) firings[transition.index] += trace.variant.cases;
  }
  const doubt = firings.reduce((sum, count) => sum + 1 / Math.sqrt(Math.max(1, count)), 0);
  return firings.length === 0 ? null : 1 - doubt / firings.length;
}

/**
 * 1 while the nodes have two arcs or fewer on average, and 1 / (1 + the excess) above that: the inverse arc degree of
 * Blum, "Metrics in process discovery" (2015).
 */
export function simplicity(net: PetriNet): number {
  const degree = (2 * net.arcs().length) / (net.places.length + net.transitions.length || 1);
  return 1 / (1 + Math.max(0, degree - 2));
}
