import {
  Analyser,
  type Block,
  type Context,
  Converter,
  Display,
  explore,
  formatValue,
  Graph,
  PetriNet,
  SluiceError,
  View,
} from 'sluice-pm/sdk';
import { BUDGET_PARAMS, type BudgetArgs, budgetOf, whyStopped } from './budget.js';
import { reachabilityGraph, StateSpace } from './state-space.js';

const MOST_SHOWN_EDGES = 300;
const MOST_WRITTEN_EDGES = 500_000;

@Analyser({
  id: 'state-space',
  title: 'Explore the states of a net',
  summary: 'Explores the markings that a net can reach, and counts them.',
  keywords: ['reachability graph', 'coverability', 'transition system'],
  description:
    'It stops when the budget runs out or the net proves unbounded. Write it as .svg or .dot for the reachability graph.',
  examples: ['read example.xes | inductive-miner noise=0.2 | state-space'],
  inputs: { net: PetriNet },
  outputs: { stateSpace: StateSpace },
  params: BUDGET_PARAMS,
})
export class ExploreStateSpace {
  run({ net, ...budget }: { net: PetriNet } & BudgetArgs, context: Context) {
    const search = explore(net, budgetOf(budget, context));
    if (search.ending !== 'complete') context.warn(whyStopped(search));
    return { stateSpace: new StateSpace(search) };
  }
}

@Converter({
  id: 'state-space-to-graph',
  summary: 'Draws a reachability graph.',
  examples: ['read example.xes | inductive-miner noise=0.2 | state-space | write markings.svg'],
  inputs: { stateSpace: StateSpace },
  outputs: { graph: Graph },
})
export class StateSpaceToGraph {
  run({ stateSpace }: { stateSpace: StateSpace }) {
    if (stateSpace.edges > MOST_WRITTEN_EDGES) {
      const size = `${formatValue(stateSpace.edges)} edges; the limit is ${formatValue(MOST_WRITTEN_EDGES)}`;
      throw new SluiceError(`The reachability graph is too large to draw, with ${size}.\nLower maxStates.`);
    }
    return { graph: reachabilityGraph(stateSpace) };
  }
}

@View({
  id: 'state-space-view',
  summary: 'Shows the size of a state space, and draws a small one.',
  inputs: { stateSpace: StateSpace },
})
export class StateSpaceView {
  run({ stateSpace }: { stateSpace: StateSpace }) {
    const { states, edges, deadlocks, complete, bounded } = stateSpace;
    const figures = [
      { label: 'Markings', value: states },
      { label: 'Firings', value: edges },
      { label: 'Markings that enable nothing', value: deadlocks },
      { label: 'Complete', value: complete ? 'yes' : 'no' },
      { label: 'Bounded', value: bounded === null ? 'unknown' : bounded ? 'yes' : 'no' },
    ];
    const blocks: Block[] = [{ kind: 'figures', figures }];
    if (edges <= MOST_SHOWN_EDGES)
      blocks.push({ kind: 'graph', graph: reachabilityGraph(stateSpace), caption: 'A dashed edge is silent.' });
    else
      blocks.push({
        kind: 'text',
        tone: 'muted',
        text: `It is not drawn, since it has over ${MOST_SHOWN_EDGES} firings.`,
      });
    return { view: new Display('State space', blocks) };
  }
}
