import { Graph, type GraphEdge, type GraphNode } from 'sluice-pm/sdk';
import type { AlgebraicNet } from './algebraic-net.js';

const SHOWN_TOKENS = 8;

/** A place shows its sort and tokens, a transition its guard, and an arc its terms. */
export function algebraicNetGraph(net: AlgebraicNet): Graph {
  const { places, transitions } = net.toJSON();
  const nodes = [
    ...places.map(({ name, sort, tokens }): GraphNode => {
      const more = tokens.length > SHOWN_TOKENS ? [`and ${tokens.length - SHOWN_TOKENS} more`] : [];
      const details = [...tokens.slice(0, SHOWN_TOKENS).map((token) => `• ${token}`), ...more];
      return { id: name, label: `${name} : ${sort}`, details, shape: 'ellipse', tooltip: [name, ...tokens].join('\n') };
    }),
    ...transitions.map(
      ({ name, guard }): GraphNode => ({ id: name, label: name, details: guard ? [`if ${guard}`] : [], weight: 0.5 }),
    ),
  ];
  const edges = transitions.flatMap(({ name, inputs, outputs }): GraphEdge[] => [
    ...inputs.map(({ place, terms }) => ({ from: place, to: name, label: terms.join(', ') })),
    ...outputs.map(({ place, terms }) => ({ from: name, to: place, label: terms.join(', ') })),
  ]);
  return new Graph(nodes, edges, { layout: 'down' });
}
