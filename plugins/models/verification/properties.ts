// Boundedness, deadlocks and reachability, as in Murata, "Petri nets: properties, analysis and applications" (1989).
import { type MarkingStore, skeletonOf } from 'sluice-pm/experimental';
import {
  type Budget,
  type Exploration,
  explore,
  type Marking,
  PetriNet,
  type Transition,
  Verdict,
  withWorkflowMarkings,
} from 'sluice-pm/sdk';
import { dwindling, undecided } from './budget.js';
import { decideReduced } from './decide.js';
import { markingAfter, markingText, nameOf, quoted, runDrawing, unboundedBy, violatedBy } from './witness.js';

/** A shorter run is nice to have, and not worth a long wait. */
const STATES_FOR_SHORTER_RUN = 20_000;

/** Whether a stored state is this marking. */
export function isMarking(markings: MarkingStore, state: number, marking: Marking | null): boolean {
  return marking?.every((tokens, place) => markings.tokens(state, place) === tokens) ?? false;
}

/** Whether no place can gather ever more tokens. */
export function checkBounded(net: PetriNet, budget: Budget = {}): Verdict {
  return decideReduced(net, budget, (searched, expand, left) => {
    const search = explore(searched, left);
    if (search.bounded) return Verdict.holds('The net has finitely many markings.');
    return unboundedBy(net, search, expand) ?? undecided(search);
  });
}

/** Whether every reachable marking but the final one enables a transition. */
export function checkDeadlockFree(net: PetriNet, budget: Budget = {}): Verdict {
  return decideReduced(net, budget, (searched, expand, left) => {
    const until = (state: number, enabled: number, markings: MarkingStore) =>
      enabled === 0 && !isMarking(markings, state, searched.final);
    const search = explore(searched, { ...left, until, pastUnbounded: true });
    if (search.ending === 'complete')
      return Verdict.holds(`Every reachable marking${net.final ? ' but the final one' : ''} enables a transition.`);
    // Reduction puts some steps off and drops idle ones, so its deadlock has to be confirmed.
    const run = search.ending === 'found' ? untilStuck(net, expand(search.runTo(search.expanded))) : undefined;
    if (!run) return undecided(search);
    return violatedBy(net, run, (marking) => `The net deadlocks: nothing is enabled in ${marking}.`);
  });
}

function untilStuck(net: PetriNet, start: readonly Transition[]): Transition[] | undefined {
  const run = [...start];
  for (let marking = markingAfter(net, run), left = 1000; left > 0; left--) {
    const [next] = net.enabled(marking);
    if (!next) return String(marking) === String(net.final) ? undefined : run;
    run.push(next);
    marking = net.fire(next, marking);
  }
  return undefined;
}

/** Whether some firing sequence leads to exactly this marking. */
export function checkReachable(net: PetriNet, marking: Marking, budget: Budget = {}): Verdict {
  return reach(new PetriNet({ ...net.toJSON(), final: net.tokens(marking) }), 'The marking', budget);
}

/** Whether some firing sequence leads to the final marking. */
export function checkEasySoundness(given: PetriNet, budget: Budget = {}): Verdict {
  const net = withWorkflowMarkings(given);
  if (net.final) return reach(net, 'The final marking', budget);
  return Verdict.violated('The net has no final marking, and no single source and sink to take one from.');
}

function reach(net: PetriNet, what: string, budget: Budget): Verdict {
  const left = dwindling(budget);
  const goal = `${what} ${markingText(net, net.final ?? [])}`;
  const searchIn = (searched: PetriNet, maxStates = budget.maxStates): Exploration =>
    explore(searched, {
      ...left(),
      maxStates,
      pastUnbounded: true,
      until: (state, _, markings) => isMarking(markings, state, searched.final),
    });
  const skeleton = skeletonOf(net);
  const quick = searchIn(skeleton.net);
  if (quick.ending === 'complete') return Verdict.violated(`${goal} is reached by no firing sequence.`);
  if (quick.ending !== 'found') return undecided(quick);
  const exact = searchIn(net, Math.min(budget.maxStates ?? STATES_FOR_SHORTER_RUN, STATES_FOR_SHORTER_RUN));
  const run = exact.ending === 'found' ? exact.runTo(exact.expanded) : skeleton.expand(quick.runTo(quick.expanded));
  const how = run.length === 0 ? 'is the initial one' : `is reached by ${quoted(run.map(nameOf), 40)}`;
  return Verdict.holds(`${goal} ${how}.`).showing(runDrawing(net, run, 'good'));
}
