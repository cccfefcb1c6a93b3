import { Converter, Graph, PetriNet, ProcessTree, treeGraph, treeToNet } from 'sluice-pm/sdk';

@Converter({
  id: 'tree-to-net',
  summary: 'Turns a process tree into a small, sound workflow net with the same language.',
  inputs: { tree: ProcessTree },
  outputs: { net: PetriNet },
})
export class TreeToNet {
  run({ tree }: { tree: ProcessTree }) {
    return { net: treeToNet(tree) };
  }
}

@Converter({
  id: 'tree-to-graph',
  summary: 'Draws a process tree.',
  examples: ['read example.xes | inductive-miner noise=0.2 | write tree.svg'],
  inputs: { tree: ProcessTree },
  outputs: { graph: Graph },
})
export class TreeToGraph {
  run({ tree }: { tree: ProcessTree }) {
    return { graph: treeGraph(tree) };
  }
}
