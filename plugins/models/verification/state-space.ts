import { type Exploration, explore, Graph, type GraphNode, type PetriNet, Table, Tabular } from 'sluice-pm/sdk';
import { isMarking } from './properties.js';
import { markingText, nameOf } from './witness.js';

/** The size of a net's reachability graph. For the graph itself, call `explore` with `keepEdges`. */
export class StateSpace extends Tabular {
  static override readonly typeId: string = 'StateSpace';
  readonly net: PetriNet;
  readonly states: number;
  /** One for each firing. */
  readonly edges: number;
  /** The markings that enable nothing, the final one too. */
  readonly deadlocks: number;
  readonly complete: boolean;
  /** `null` while that is unknown. */
  readonly bounded: boolean | null;

  constructor({ net, states, edges, deadlocks, ending, bounded }: Exploration) {
    super();
    this.net = net;
    this.states = states;
    this.edges = edges;
    this.deadlocks = deadlocks.length;
    this.complete = ending === 'complete';
    this.bounded = bounded;
  }

  toJSON() {
    const { states, edges, deadlocks, complete, bounded } = this;
    return { states, edges, deadlocks, complete, bounded };
  }

  toTable(): Table<object> {
    return new Table([this.toJSON()]);
  }
}

/** The markings that were met, with the firings between them. */
export function reachabilityGraph({ net, states, complete }: StateSpace): Graph {
  const search = explore(net, { keepEdges: true, maxStates: complete ? states : states - 1 });
  const dead = new Set(search.deadlocks);
  const nodes = Array.from({ length: search.states }, (_, state): GraphNode => {
    const node = { id: String(state), label: markingText(net, search.marking(state)) };
    if (isMarking(search.markings, state, net.final)) return { ...node, tone: 'good', details: ['final'] };
    if (dead.has(state)) return { ...node, tone: 'bad', details: ['deadlock'] };
    if (state >= search.expanded) return { ...node, tone: 'muted', details: ['not explored'] };
    return state === 0 ? { ...node, weight: 0.6, details: ['initial'] } : node;
  });
  const firings = nodes.flatMap(({ id: from }, state) =>
    search.successors(state).map(({ transition, target }) => ({
      from,
      to: String(target),
      label: nameOf(transition),
      dashed: transition.label === null,
    })),
  );
  return new Graph(nodes, firings, { layout: 'down' });
}
