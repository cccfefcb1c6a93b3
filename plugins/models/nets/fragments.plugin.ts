import {
  Analyser,
  Converter,
  Display,
  decompose,
  findPlace,
  Graph,
  mergeNets,
  PetriNet,
  postset,
  preset,
  projectOnPlace,
  SluiceError,
  sComponents,
  stronglyConnectedSubnets,
  subnet,
  Transformer,
  Type,
  View,
} from 'sluice-pm/sdk';
import { Fragments, fragmentsGraph } from './fragments.js';

const inputs = { net: PetriNet };
const outputs = { fragments: Fragments };

@Analyser({
  id: 'decompose',
  title: 'Split a net into fragments',
  summary: 'Splits a net into the smallest fragments that share only activities with a single transition.',
  references: [
    {
      authors: ['van der Aalst, Wil M. P.'],
      title: 'Decomposing Petri Nets for Process Mining: A Generic Approach',
      year: 2013,
      journal: 'Distributed and Parallel Databases',
      doi: '10.1007/s10619-013-7127-5',
    },
  ],
  examples: ['read example.xes | inductive-miner noise=0.2 | decompose'],
  inputs,
  outputs,
})
export class Decompose {
  run({ net }: { net: PetriNet }) {
    return { fragments: new Fragments(decompose(net)) };
  }
}

@Analyser({
  id: 's-components',
  title: "Find a net's one-token parts",
  summary: 'Finds the parts of a net through which one token moves.',
  description: 'It looks for enough of them to cover the places, not for all.',
  examples: ['read example.xes | inductive-miner | s-components'],
  inputs,
  outputs,
})
export class SComponents {
  run({ net }: { net: PetriNet }) {
    const nets = sComponents(net).map((places) =>
      subnet(
        net,
        places.flatMap((place) => [place, ...preset(net, place), ...postset(net, place)]),
      ),
    );
    return { fragments: new Fragments(nets) };
  }
}

@Analyser({
  id: 'connected-subnets',
  title: "Find a net's strongly connected parts",
  summary: 'Finds the strongly connected parts of a net: its loops, with all that they hold.',
  examples: ['read example.xes | inductive-miner | connected-subnets'],
  inputs,
  outputs,
})
export class ConnectedSubnets {
  run({ net }: { net: PetriNet }) {
    return { fragments: new Fragments(stronglyConnectedSubnets(net)) };
  }
}

@Transformer({
  id: 'merge-fragments',
  title: 'Join fragments into a net',
  summary: 'Joins fragments into one net.',
  examples: ['read example.xes | inductive-miner | decompose | merge-fragments numbers=1,2'],
  inputs: outputs,
  outputs: inputs,
  params: {
    numbers: Type.Optional(
      Type.Array(Type.Integer({ minimum: 1 }), { description: 'Which ones, counted from 1; by default all.' }),
    ),
  },
})
export class MergeFragments {
  run({ fragments: { nets }, numbers }: { fragments: Fragments; numbers?: number[] }) {
    const missing = numbers?.find((number) => number > nets.length);
    if (missing) throw new SluiceError(`There is no fragment ${missing}; there are ${nets.length}.`);
    return { net: mergeNets(numbers?.map((number) => nets[number - 1]) ?? nets) };
  }
}

@Transformer({
  id: 'project-net',
  title: "Cut out one place's surroundings",
  summary: 'Keeps one place of a net, with the transitions around it.',
  examples: ['read example.xes | inductive-miner | project-net place=sink'],
  inputs,
  outputs: inputs,
  params: {
    place: Type.String({ description: 'Its id or name.' }),
    marked: Type.Boolean({
      default: true,
      description: 'Whether the place keeps its initial and final tokens. With false, both markings are empty.',
    }),
  },
})
export class ProjectNet {
  run({ net, place, marked }: { net: PetriNet; place: string; marked: boolean }) {
    const projection = projectOnPlace(net, findPlace(net, place));
    return { net: marked ? projection : new PetriNet({ ...projection.toJSON(), initial: {}, final: {} }) };
  }
}

@Converter({
  id: 'fragments-to-graph',
  summary: "Draws a net's fragments.",
  examples: ['read example.xes | inductive-miner noise=0.2 | decompose | write fragments.svg'],
  inputs: outputs,
  outputs: { graph: Graph },
})
export class FragmentsToGraph {
  run({ fragments }: { fragments: Fragments }) {
    return { graph: fragmentsGraph(fragments) };
  }
}

@View({ id: 'fragments-view', summary: "Lists and draws a net's fragments.", inputs: outputs })
export class FragmentsView {
  run({ fragments }: { fragments: Fragments }) {
    if (fragments.nets.length === 0)
      return { view: new Display('Fragments', [{ kind: 'text', text: 'There are none.' }]) };
    return {
      view: new Display('Fragments', [
        { kind: 'table', table: fragments.toTable() },
        { kind: 'graph', graph: fragmentsGraph(fragments) },
      ]),
    };
  }
}
