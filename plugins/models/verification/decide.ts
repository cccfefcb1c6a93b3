import { skeletonOf } from 'sluice-pm/experimental';
import { type Budget, type PetriNet, Verdict } from 'sluice-pm/sdk';
import { dwindling } from './budget.js';
import type { Expand } from './witness.js';

/** Searches one net, and words its answer for the net that `expand` leads back to. */
export type Search = (searched: PetriNet, expand: Expand, budget: Budget) => Verdict;

/**
 * Searches the reduced net, which settles most nets at once. Only when that shows a fault is the net itself searched,
 * for a shortest witness.
 */
export function decideReduced(net: PetriNet, budget: Budget, search: Search): Verdict {
  const left = dwindling(budget);
  const skeleton = skeletonOf(net);
  const quick = search(skeleton.net, skeleton.expand, left());
  const isReduced = skeleton.net.transitions.length < net.transitions.length;
  if (quick.status === 'holds' || !isReduced) return quick;
  const exact = search(net, (run) => run, left());
  if (exact.status !== 'unknown' || quick.status === 'unknown') return exact;
  const reason = `${quick.reason} A shorter witness may exist; the budget did not suffice to tell.`;
  return Verdict.violated(reason, quick.witness).showing(...quick.evidence);
}
