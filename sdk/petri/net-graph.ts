import { Graph, type GraphEdge, type GraphNode } from '../view/graph.js';
import type { PetriNet, Place, Transition } from './petri-net.js';

/** What to add to, or change in, the plain drawing of a net. */
export interface NetDecoration {
  place?(place: Place): Partial<GraphNode> | undefined;
  transition?(transition: Transition): Partial<GraphNode> | undefined;
  arc?(arc: { from: string; to: string; weight: number }): Partial<GraphEdge> | undefined;
}

/** Draws a net: places with their initial tokens, final places as rings, and silent transitions as bars. */
export function netGraph(net: PetriNet, decoration: NetDecoration = {}): Graph {
  const places = net.places.map((place): GraphNode => {
    const tokens = net.initial[place.index];
    return {
      id: place.id,
      shape: net.final?.[place.index] ? 'ring' : 'circle',
      label: tokens === 0 ? '' : tokens === 1 ? '●' : String(tokens),
      tooltip: place.name,
      ...decoration.place?.(place),
    };
  });
  const transitions = net.transitions.map(
    (transition): GraphNode => ({
      id: transition.id,
      shape: transition.label === null ? 'bar' : 'box',
      label: transition.label ?? '',
      tooltip: transition.label ?? `${transition.id} (silent)`,
      ...decoration.transition?.(transition),
    }),
  );
  const edges = net.arcs().map(
    (arc): GraphEdge => ({
      from: arc.from,
      to: arc.to,
      label: arc.weight === 1 ? '' : String(arc.weight),
      ...decoration.arc?.(arc),
    }),
  );
  return new Graph([...places, ...transitions], edges);
}
