import {
  type Context,
  findPlace,
  findTransition,
  mergeNets,
  NetBuilder,
  PetriNet,
  reduceNet,
  Transformer,
  Type,
  withoutUnconnected,
} from 'sluice-pm/sdk';
import { markingOf } from './marking-text.js';
import { dropSuffixes } from './match-labels.js';
import { silenceLabels } from './silence.js';

const ports = { inputs: { net: PetriNet }, outputs: { net: PetriNet } };
const names = (description: string) => Type.Array(Type.String(), { default: [], description });
const marking = (which: string) =>
  Type.Optional(
    Type.Array(Type.String(), {
      description: `The places of the ${which} marking, by id or name; p:2 stands for two tokens.`,
    }),
  );

@Transformer({
  id: 'reduce-net',
  title: 'Shrink a net, keeping its behaviour',
  summary: 'Removes the silent transitions and places that a net does not need. Its traces stay the same.',
  keywords: ['Murata', 'simplify'],
  references: [
    {
      authors: ['Murata, Tadao'],
      title: 'Petri Nets: Properties, Analysis and Applications',
      year: 1989,
      journal: 'Proceedings of the IEEE',
      doi: '10.1109/5.24143',
    },
  ],
  examples: ['read example.xes | heuristics-miner | reduce-net'],
  ...ports,
})
export class ReduceNet {
  run({ net }: { net: PetriNet }, context: Context) {
    if (net.transitions.some(({ stochastic }) => stochastic))
      context.warn('The reduced net has no stochastic weights or delays.');
    return { net: reduceNet(net) };
  }
}

@Transformer({
  id: 'clean-net',
  title: "Remove a net's unconnected parts",
  summary: 'Removes the parts of a net that are not joined to its initial or final marking.',
  examples: ['read example.xes | alpha-miner | clean-net'],
  ...ports,
})
export class CleanNet {
  run({ net }: { net: PetriNet }) {
    return { net: withoutUnconnected(net) };
  }
}

@Transformer({
  id: 'mark-net',
  title: "Set a net's start and end",
  summary: "Sets a net's initial or final marking.",
  examples: ['read example.xes | inductive-miner | mark-net initial=source:2 final=sink:2'],
  ...ports,
  params: { initial: marking('initial'), final: marking('final') },
})
export class MarkNet {
  run({ net, initial, final }: { net: PetriNet; initial?: string[]; final?: string[] }) {
    const tokens = (places: string[]) => net.tokens(markingOf(net, places));
    return {
      net: new PetriNet({
        ...net.toJSON(),
        ...(initial && { initial: tokens(initial) }),
        ...(final && { final: tokens(final) }),
      }),
    };
  }
}

@Transformer({
  id: 'edit-net',
  title: 'Hide, relabel or remove net nodes',
  summary: 'Makes transitions of a net silent, shortens their labels, or removes transitions and places.',
  examples: ["read example.xes | inductive-miner | edit-net silent='*'"],
  ...ports,
  params: {
    silent: names('Labels to make silent. A * at the end of one matches any rest.'),
    removeTransitions: names('Transitions to remove, by id or label.'),
    removePlaces: names('Places to remove, by id or name.'),
    dropSuffix: Type.Boolean({
      default: false,
      description: 'Takes the lifecycle transition off labels such as Pay+complete.',
    }),
  },
})
export class EditNet {
  run(
    {
      net,
      ...edits
    }: { net: PetriNet; silent: string[]; removeTransitions: string[]; removePlaces: string[]; dropSuffix: boolean },
    context: Context,
  ) {
    const removed = [
      ...edits.removeTransitions.map((name) => findTransition(net, name)),
      ...edits.removePlaces.map((name) => findPlace(net, name)),
    ];
    const smaller = new NetBuilder(net).remove(removed.map(({ id }) => id)).build();
    const silenced = silenceLabels(smaller, edits.silent, context.warn);
    return { net: edits.dropSuffix ? dropSuffixes(silenced) : silenced };
  }
}

@Transformer({
  id: 'merge-nets',
  title: 'Combine two nets',
  summary: 'Joins two nets. Nodes with the same id become one.',
  examples: [
    'read example.xes | inductive-miner | project-net place=source as a | project-net place=source | merge-nets other=@a',
  ],
  inputs: { net: PetriNet, other: PetriNet },
  outputs: { net: PetriNet },
})
export class MergeNets {
  run({ net, other }: { net: PetriNet; other: PetriNet }, context: Context) {
    const labels = new Map(net.transitions.map(({ id, label }) => [id, label]));
    const clash = other.transitions.find(({ id, label }) => labels.has(id) && labels.get(id) !== label);
    if (clash) context.warn(`Transition "${clash.id}" has another label in each net, and keeps the first.`);
    return { net: mergeNets([net, other]) };
  }
}
