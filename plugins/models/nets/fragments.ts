import { Graph, netGraph, type PetriNet, Table, Tabular } from 'sluice-pm/sdk';

/** Parts of one net, each a net itself. They may overlap. */
export class Fragments extends Tabular {
  static override readonly typeId: string = 'Fragments';

  constructor(readonly nets: readonly PetriNet[]) {
    super();
  }

  toJSON(): { activities: string[]; places: string[] }[] {
    return this.nets.map(({ transitions, places }) => ({
      activities: [...new Set(transitions.flatMap(({ label }) => label ?? []))].sort(),
      places: places.map(({ id }) => id),
    }));
  }

  toTable(): Table<object> {
    return new Table(
      this.toJSON().map((row, index) => ({ fragment: index + 1, ...row })),
      [
        { key: 'fragment', label: 'Fragment' },
        { key: 'activities', label: 'Activities' },
        { key: 'places', label: 'Places' },
      ],
    );
  }
}

/** All the fragments in one drawing, apart from each other. */
export function fragmentsGraph({ nets }: Fragments): Graph {
  const graphs = nets.map((net) => netGraph(net));
  return new Graph(
    graphs.flatMap(({ nodes }, at) =>
      nodes.map((node) => ({ ...node, id: `${at} ${node.id}`, tooltip: `Fragment ${at + 1}: ${node.tooltip}` })),
    ),
    graphs.flatMap(({ edges }, at) =>
      edges.map((edge) => ({ ...edge, from: `${at} ${edge.from}`, to: `${at} ${edge.to}` })),
    ),
  );
}
