import { type MarkingStore, skeletonOf } from 'sluice-pm/experimental';
import { explore, type NetData, PetriNet } from 'sluice-pm/sdk';

/** A process's net, in which transitions stand in for its subprocesses. Each level is then checked only once. */
export interface NestedNet {
  readonly net: PetriNet;
  readonly standIns: readonly string[];
  /** The subprocesses, each of which shares its first and last places with `net`. */
  readonly parts: readonly NestedNet[];
}

/** One net, with the subprocesses in the place of the transitions that stood in for them. */
export function flatten(root: NestedNet): PetriNet {
  const all = [root];
  for (const { parts } of all) all.push(...parts);
  const standIns = new Set(all.flatMap((level) => level.standIns));
  const levels: NetData[] = all.map(({ net }) => net.toJSON());
  return new PetriNet({
    ...levels[0],
    places: [...new Map(levels.flatMap(({ places }) => places).map((place) => [place.id, place])).values()],
    transitions: levels.flatMap(({ transitions }) => transitions).filter(({ id }) => !standIns.has(id)),
    arcs: levels.flatMap(({ arcs }) => arcs).filter(({ from, to }) => !standIns.has(from) && !standIns.has(to)),
  });
}

/** Whether a token that reaches the final place is certain to be the last one. */
export function endsOnce(whole: PetriNet): boolean {
  if (whole.transitions.every(({ outputs }) => outputs.length <= 1)) return true;
  const { net } = skeletonOf(whole);
  const end = net.final?.findIndex(Boolean) ?? -1;
  const until = (state: number, _: number, markings: MarkingStore) =>
    end >= 0 && markings.tokens(state, end) > 0 && markings.marking(state).reduce((a, b) => a + b) > 1;
  return explore(net, { until, maxStates: 200_000 }).ending === 'complete';
}
