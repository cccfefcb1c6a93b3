// The synchronous product of Adriansyah, "Aligning observed and modeled behavior" (2014): its runs are the alignments.

import { finalOf } from '../petri/markings.js';
import { NetBuilder } from '../petri/net-builder.js';
import type { Marking, PetriNet, Transition } from '../petri/petri-net.js';

/** A net with a cost for each transition, by index. */
export interface CostedNet {
  readonly net: PetriNet;
  readonly costs: readonly number[];
}

/** What a transition of a product stands for: a transition of the log's net, of the model, or of both. */
export interface ProductMove {
  readonly log: Transition | null;
  readonly model: Transition | null;
}

/** A synchronous product, with the move and the cost of each transition. */
export interface Product extends CostedNet {
  readonly moves: readonly ProductMove[];
}

/** The standard cost function: a visible move of one side alone costs 1, and all others nothing. */
export function standardCost({ log, model }: ProductMove): number {
  return (log && model) || (log ?? model)?.label === null ? 0 : 1;
}

/** The net that runs just this trace. Each event costs 1 to leave out, unless `costs` says otherwise. */
export function traceNet(trace: readonly string[], costs: readonly number[] = trace.map(() => 1)): CostedNet {
  if (costs.length !== trace.length) throw new RangeError('A trace net needs one cost for each event.');
  const builder = new NetBuilder();
  const places = Array.from({ length: trace.length + 1 }, () => builder.addPlace());
  for (const [index, activity] of trace.entries()) builder.connect([places[index]], activity, [places[index + 1]]);
  return { net: builder.markInitial(places[0]).markFinal(places[trace.length]).build(), costs };
}

/**
 * Two nets side by side, with a further transition for each two that share a label. A move of one side costs what
 * that side says, or else the standard cost; a move of both costs `syncCost`, by default nothing.
 */
export function synchronousProduct(
  log: PetriNet | CostedNet,
  model: PetriNet | CostedNet,
  syncCost: (log: Transition, model: Transition) => number = () => 0,
): Product {
  const sides = { log: costed(log), model: costed(model) };
  const moves: ProductMove[] = [
    ...sides.log.net.transitions.map((log) => ({ log, model: null })),
    ...sides.model.net.transitions.map((model) => ({ log: null, model })),
    ...sides.log.net.transitions.flatMap((log) =>
      sides.model.net.transitions.flatMap((model) =>
        log.label !== null && log.label === model.label ? { log, model } : [],
      ),
    ),
  ];
  const builder = new NetBuilder();
  const ids = moves.map(({ log, model }) => builder.addTransition((log ?? model)?.label ?? null));
  for (const side of ['log', 'model'] as const) {
    const { net } = sides[side];
    const places = net.places.map(({ id, name }) => builder.addPlace(`${side}:${id}`, name));
    for (const [index, id] of places.entries()) {
      builder.markInitial(id, net.initial[index]);
      if (sides.log.net.final && sides.model.net.final) builder.markFinal(id, finalOf(net)[index]);
    }
    for (const [index, move] of moves.entries()) {
      for (const { place, weight } of move[side]?.inputs ?? []) builder.addArc(places[place], ids[index], weight);
      for (const { place, weight } of move[side]?.outputs ?? []) builder.addArc(ids[index], places[place], weight);
    }
  }
  const costOf = ({ log, model }: ProductMove) =>
    log && model ? syncCost(log, model) : log ? sides.log.costs[log.index] : sides.model.costs[model?.index ?? 0];
  return { net: builder.build(), moves, costs: moves.map(costOf) };
}

function costed(side: PetriNet | CostedNet): CostedNet {
  if ('costs' in side) return side;
  return { net: side, costs: side.transitions.map((model) => standardCost({ log: null, model })) };
}

/** How far a solution of the marking equation can be fired. */
export interface SolutionRun {
  readonly run: readonly Transition[];
  /** Whether it ends in the final marking; `null` if the budget ran out first. */
  readonly complete: boolean | null;
  /** How many events it explains. */
  readonly events: number;
}

/**
 * Looks for a run of a product that fires each transition at most as often as `solution` says. It gives one to the
 * final marking, or else one that explains the most events.
 */
export function runWithin({ net, moves }: Product, solution: readonly number[], maxStates = 100_000): SolutionRun {
  const final = String(finalOf(net));
  const usable = net.transitions.filter(({ index }) => solution[index] > 1 - 1e-6);
  type State = { marking: Marking; left: number[]; events: number; last?: Transition; before?: State };
  const pending: State[] = [
    { marking: net.initial, left: usable.map(({ index }) => Math.floor(solution[index] + 1e-6)), events: 0 },
  ];
  const seen = new Set<string>();
  const result = (end: State, complete: boolean | null): SolutionRun => {
    const run: Transition[] = [];
    for (let state: State | undefined = end; state?.last; state = state.before) run.push(state.last);
    return { run: run.reverse(), complete, events: end.events };
  };
  let best = pending[0];
  for (let before = pending.pop(); before; before = pending.pop()) {
    if (String(before.marking) === final) return result(before, true);
    if (before.events > best.events) best = before;
    if (seen.size > maxStates) return result(best, null);
    for (const [at, last] of usable.entries()) {
      if (before.left[at] === 0 || !net.isEnabled(last, before.marking)) continue;
      const left = before.left.with(at, before.left[at] - 1);
      if (seen.has(String(left))) continue;
      seen.add(String(left));
      const events = before.events + Number(moves[last.index].log !== null);
      pending.push({ marking: net.fire(last, before.marking), left, events, last, before });
    }
  }
  return result(best, false);
}
