// Workflow nets and their soundness, as in van der Aalst, "Verification of workflow nets" (1997).
import type { MarkingStore } from 'sluice-pm/experimental';
import {
  type Budget,
  type Exploration,
  explore,
  finalOf,
  isTransition,
  nodesOffPath,
  type PetriNet,
  sinkPlaces,
  sourcePlaces,
  Verdict,
  withWorkflowMarkings,
} from 'sluice-pm/sdk';
import { undecided } from './budget.js';
import { decideReduced } from './decide.js';
import { isMarking } from './properties.js';
import { type Expand, faultDrawing, markingAfter, nameOf, quoted, unboundedBy, violatedBy } from './witness.js';

/** Whether the net has one source, one sink, and every node on a path from the one to the other. */
export function checkWorkflowNet(net: PetriNet): Verdict {
  const ends = { source: sourcePlaces(net), sink: sinkPlaces(net) };
  for (const [kind, places] of Object.entries(ends)) {
    if (places.length === 1) continue;
    const found =
      places.length === 0
        ? `no ${kind} place`
        : `${places.length} ${kind} places, ${quoted(places.map(({ name }) => name))}`;
    const drawing = faultDrawing(
      net,
      places.map(({ id }) => id),
      kind,
    );
    return Verdict.violated(`It is not a workflow net: it has ${found}, and needs exactly one.`).showing(drawing);
  }
  const [[source], [sink]] = [ends.source, ends.sink];
  const path = `path from "${source.name}" to "${sink.name}"`;
  const off = nodesOffPath(net, source, sink);
  if (off.length === 0) return Verdict.holds(`Every node lies on a ${path}.`);
  const names = quoted(off.map((node) => (isTransition(node) ? nameOf(node) : node.name)));
  const drawing = faultDrawing(
    net,
    off.map(({ id }) => id),
    'off the path',
  );
  return Verdict.violated(`It is not a workflow net: no ${path} passes ${names}.`).showing(drawing);
}

/** Whether it is a workflow net that can always end, ends with no token left over, and has no dead transition. */
export function checkSoundness(given: PetriNet, budget: Budget = {}): Verdict {
  const structure = checkWorkflowNet(given);
  if (structure.status !== 'holds') return structure;
  const net = withWorkflowMarkings(given);
  return decideReduced(net, budget, (searched, expand, left) => searchFault(net, searched, expand, left));
}

function searchFault(net: PetriNet, searched: PetriNet, expand: Expand, budget: Budget): Verdict {
  const final = finalOf(searched);
  const ends = searched.places.filter(({ index }) => final[index] > 0);
  const endsInSink = ends.length === 1 && sinkPlaces(searched).includes(ends[0]);
  const looksDone = (state: number, markings: MarkingStore) =>
    endsInSink && markings.tokens(state, ends[0].index) >= final[ends[0].index];
  const until = (state: number, enabled: number, markings: MarkingStore) =>
    (enabled === 0 || looksDone(state, markings)) && !isMarking(markings, state, final);
  const search = explore(searched, { ...budget, keepEdges: true, until });
  const faultAt = (state: number, reason: (marking: string) => string) =>
    violatedBy(net, expand(search.runTo(state)), reason);
  if (search.ending === 'found') {
    if (looksDone(search.expanded, search.markings)) {
      return faultAt(
        search.expanded,
        (marking) => `No proper completion: the net reaches its sink with tokens left over, in ${marking}.`,
      );
    }
    const isStuck = net.enabled(markingAfter(net, expand(search.runTo(search.expanded)))).length === 0;
    const how = isStuck ? 'deadlocks in' : 'cannot end from';
    return faultAt(search.expanded, (marking) => `No option to complete: the net ${how} ${marking}.`);
  }
  if (search.ending !== 'complete') return unboundedBy(net, search, expand) ?? undecided(search);
  const trapped = statesLeadingTo(search, search.markings.find(final)).indexOf(0);
  if (trapped >= 0)
    return faultAt(
      trapped,
      (marking) => `No option to complete: no firing sequence leads from ${marking} to the final marking.`,
    );
  const dead = searched.transitions.filter(({ index }) => !search.fired[index]);
  if (dead.length === 0)
    return Verdict.holds('Every run can end, none ends with tokens left over, and every transition can fire.');
  // A reduced transition keeps the id of the step that the others were fused into.
  const ids = new Set(dead.map(({ id }) => id));
  const names = net.transitions.filter(({ id }) => ids.has(id)).map(nameOf);
  return Verdict.violated(`Dead transitions: ${quoted(names)} can never fire.`).showing(
    faultDrawing(net, [...ids], 'never fires'),
  );
}

/** For each state, 1 if `goal` can be reached from it. */
function statesLeadingTo({ states, edges, firstEdge, edgeTarget }: Exploration, goal: number): Uint8Array {
  // For each state, a linked list of the edges into it.
  const [lastInto, earlier, sources] = [new Int32Array(states).fill(-1), new Int32Array(edges), new Int32Array(edges)];
  for (let edge = 0, state = 0; edge < edges; edge++) {
    while (firstEdge.values[state + 1] <= edge) state++;
    sources[edge] = state;
    earlier[edge] = lastInto[edgeTarget.values[edge]];
    lastInto[edgeTarget.values[edge]] = edge;
  }
  const leads = new Uint8Array(states);
  const pending = goal < 0 ? [] : [goal];
  if (goal >= 0) leads[goal] = 1;
  for (let state = pending.pop(); state !== undefined; state = pending.pop()) {
    for (let edge = lastInto[state]; edge >= 0; edge = earlier[edge]) {
      if (!leads[sources[edge]]) pending.push(sources[edge]);
      leads[sources[edge]] = 1;
    }
  }
  return leads;
}
