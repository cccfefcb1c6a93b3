import {
  Analyser,
  activityMatrix,
  type Context,
  consumptionMatrix,
  cycles,
  Display,
  eventuallyEnabled,
  findPlace,
  incidenceMatrix,
  isTransition,
  netLanguage,
  oneOf,
  PetriNet,
  SluiceError,
  silentPaths,
  Table,
  type Transition,
  Type,
  View,
} from 'sluice-pm/sdk';
import { markingOf } from './marking-text.js';
import { Traces } from './traces.js';

const inputs = { net: PetriNet };
const MOST_CELLS = 4_000_000;
const nameOf = ({ id, label }: Transition) => label ?? id;
const limit = (what: string, fallback: number) =>
  Type.Integer({ minimum: 1, maximum: 10_000_000, default: fallback, description: `How many ${what} are too many.` });

/** All the items; an error if there are more than `most`. */
function atMost<T>(items: Iterable<T>, most: number, tooMany: string, context: Context): T[] {
  const all: T[] = [];
  for (const item of items) {
    if (all.push(item) > most) throw new SluiceError(tooMany);
    context.checkpoint();
  }
  return all;
}

@Analyser({
  id: 'net-language',
  title: 'List the traces a model allows',
  summary: 'Lists the traces that a model allows, up to a length.',
  examples: ['read example.xes | inductive-miner noise=0.2 | net-language maxLength=8'],
  inputs,
  outputs: { traces: Traces },
  params: {
    maxLength: Type.Integer({
      minimum: 0,
      maximum: 10_000,
      default: 10,
      description: 'The most activities in a trace.',
    }),
    maxTraces: limit('traces', 100_000),
    maxStates: limit('markings', 1_000_000),
  },
})
export class NetLanguage {
  run(
    {
      net,
      maxLength,
      maxTraces,
      maxStates,
    }: { net: PetriNet; maxLength: number; maxTraces: number; maxStates: number },
    context: Context,
  ) {
    const tooMany = `The model has more than ${maxTraces} traces of up to ${maxLength} activities.\nLower maxLength, or raise maxTraces.`;
    return {
      traces: new Traces(
        atMost(netLanguage(net, maxLength, { maxStates, monitor: context }), maxTraces, tooMany, context),
      ),
    };
  }
}

@View({ id: 'traces-view', summary: 'Lists traces.', inputs: { traces: Traces } })
export class TracesView {
  run({ traces }: { traces: Traces }) {
    return {
      view: new Display('Traces', [
        { kind: 'figures', figures: [{ label: 'Traces', value: traces.traces.length }] },
        { kind: 'table', table: traces.toTable() },
      ]),
    };
  }
}

@Analyser({
  id: 'net-cycles',
  title: 'List the cycles of a net',
  summary: "Lists a net's cycles that repeat no node.",
  examples: ['read example.xes | inductive-miner | net-cycles'],
  inputs,
  outputs: { cycles: Table },
  params: { maxCycles: limit('cycles', 10_000) },
})
export class NetCycles {
  run({ net, maxCycles }: { net: PetriNet; maxCycles: number }, context: Context) {
    const tooMany = `The net has more than ${maxCycles} cycles.\nRaise maxCycles, or run connected-subnets.`;
    const rows = atMost(cycles(net), maxCycles, tooMany, context).map((nodes) => ({
      transitions: nodes.filter(isTransition).map(nameOf),
      places: nodes.filter((node) => !isTransition(node)).map(({ id }) => id),
    }));
    return {
      cycles: new Table(rows, [
        { key: 'transitions', label: 'Transitions', format: 'sequence' },
        { key: 'places', label: 'Places', format: 'sequence' },
      ]),
    };
  }
}

@Analyser({
  id: 'net-matrix',
  title: 'Give a net as a matrix',
  summary: "Gives a net's incidence or consumption matrix, with a row for each place.",
  examples: ['read example.xes | inductive-miner noise=0.2 | net-matrix | write matrix.csv'],
  inputs,
  outputs: { matrix: Table },
  params: {
    kind: oneOf(['incidence', 'consumption', 'activity'], {
      default: 'incidence',
      description: 'What a firing changes, what it needs, or what it changes with columns by activity.',
    }),
  },
})
export class NetMatrix {
  run({ net, kind }: { net: PetriNet; kind: 'incidence' | 'consumption' | 'activity' }) {
    if (net.places.length * net.transitions.length > MOST_CELLS) {
      throw new SluiceError(
        'The matrix would have more than four million cells, which is the limit.\nDecompose the net first.',
      );
    }
    const labels = net.transitions.map(nameOf);
    const keys = kind === 'activity' ? labels : net.transitions.map(({ id }) => id);
    const matrix =
      kind === 'activity'
        ? activityMatrix(net, labels)
        : kind === 'incidence'
          ? incidenceMatrix(net)
          : consumptionMatrix(net);
    let first = 'place';
    while (keys.includes(first)) first += '_';
    const rows = net.places.map(({ id, index }) =>
      Object.fromEntries([[first, id], ...keys.map((key, at) => [key, matrix[index][at]])]),
    );
    return {
      matrix: new Table(rows, [{ key: first, label: 'Place' }, ...keys.map((key, at) => ({ key, label: labels[at] }))]),
    };
  }
}

@Analyser({
  id: 'silent-paths',
  title: 'List ways through silent transitions',
  summary: 'Lists the shortest ways from place to place through silent transitions.',
  examples: ['read example.xes | inductive-miner | silent-paths'],
  inputs,
  outputs: { paths: Table },
  params: {
    from: Type.Optional(
      Type.String({ description: 'The place to start from, by id or name; by default each in turn.' }),
    ),
  },
})
export class SilentPaths {
  run({ net, from }: { net: PetriNet; from?: string }, context: Context) {
    function* rows() {
      for (const start of from === undefined ? net.places : [findPlace(net, from)]) {
        for (const [to, path] of silentPaths(net, start))
          yield { from: start.id, to: to.id, transitions: path.map(nameOf) };
      }
    }
    return {
      paths: new Table(
        atMost(rows(), 100_000, 'The net has more than 100000 silent paths.\nName a place with from=.', context),
        [
          { key: 'from', label: 'From' },
          { key: 'to', label: 'To' },
          { key: 'transitions', label: 'Through', format: 'sequence' },
        ],
      ),
    };
  }
}

@Analyser({
  id: 'enabled-transitions',
  title: 'List what can fire next',
  summary: 'Lists the transitions that a marking enables, and the visible ones that silent steps can enable.',
  examples: ['read example.xes | inductive-miner | enabled-transitions'],
  inputs,
  outputs: { transitions: Table },
  params: {
    marking: Type.Optional(
      Type.Array(Type.String(), {
        description: 'The marked places, with p:2 for two tokens; by default the initial marking.',
      }),
    ),
  },
})
export class EnabledTransitions {
  run({ net, marking }: { net: PetriNet; marking?: string[] }) {
    const tokens = marking ? markingOf(net, marking) : net.initial;
    const found = new Set([...net.enabled(tokens), ...eventuallyEnabled(net, tokens)]);
    const rows = [...found].map((transition) => ({
      id: transition.id,
      label: transition.label,
      now: net.isEnabled(transition, tokens),
    }));
    return {
      transitions: new Table(rows, [
        { key: 'id', label: 'Transition' },
        { key: 'label', label: 'Activity' },
        { key: 'now', label: 'Enabled now' },
      ]),
    };
  }
}
