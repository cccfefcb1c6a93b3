import { Checker, type Context, Converter, Display, Graph, oneOf, PetriNet, Table, Type, View } from 'sluice-pm/sdk';
import { AlgebraicNet } from './nets/algebraic-net.js';
import { algebraicNetGraph } from './nets/draw.js';
import { checkInvariant } from './nets/invariant.js';
import { type NetBudget, unfold } from './nets/unfold.js';
import { Specification } from './spec/specification.js';

const budget = {
  maxStates: Type.Integer({
    minimum: 1,
    maximum: 10_000_000,
    default: 200_000,
    description: 'Visit at most this many markings.',
  }),
  maxSteps: Type.Integer({
    minimum: 1,
    maximum: 2 ** 31 - 2,
    default: 1_000_000,
    description: 'The steps for rewriting one term.',
  }),
};

@Converter({
  id: 'unfold',
  summary: 'Turns an algebraic net into a Petri net with the same behaviour.',
  description: 'It has a place for each token that can reach a place, and a transition for each binding that can fire.',
  examples: ['read example.apn | unfold labels=binding', 'read example.apn | state-space'],
  inputs: { net: AlgebraicNet },
  outputs: { net: PetriNet },
  params: {
    ...budget,
    labels: oneOf(['name', 'binding'], {
      default: 'name',
      description: 'Whether a label also has the values of the variables.',
    }),
  },
})
export class Unfold {
  run({ net, ...options }: { net: AlgebraicNet; labels: 'name' | 'binding' } & NetBudget, context: Context) {
    return { net: unfold(net, options, context) };
  }
}

@Checker({
  id: 'invariant',
  title: 'Check a condition on all tokens',
  summary: 'Checks that every token that can reach a place of an algebraic net meets a condition.',
  keywords: ['model', 'checking'],
  description:
    'It searches breadth first, so it works on endless nets too, and a witness is a shortest firing sequence.',
  examples: ["read example.apn | invariant place=serving holds='lt($t, suc^3(zero)) = true'"],
  inputs: { net: AlgebraicNet },
  params: {
    place: Type.String({ wordsFrom: 'net', description: "The place's name." }),
    holds: Type.String({ wordsFrom: 'net', description: 'Equations about the token $t, joined by &.' }),
    ...budget,
  },
})
export class Invariant {
  run(
    { net, place, holds, ...limits }: { net: AlgebraicNet; place: string; holds: string } & NetBudget,
    context: Context,
  ) {
    return { verdict: checkInvariant(net, place, holds, limits, context) };
  }
}

@Converter({
  id: 'algebraic-net-to-spec',
  summary: "Gives an algebraic net's data types.",
  examples: ["read example.apn | rewrite 'dec(suc^3(zero))'"],
  inputs: { net: AlgebraicNet },
  outputs: { spec: Specification },
})
export class AlgebraicNetToSpec {
  run({ net }: { net: AlgebraicNet }) {
    return { spec: net.spec };
  }
}

@Converter({
  id: 'algebraic-net-to-graph',
  summary: 'Draws an algebraic net with its tokens, guards and inscriptions.',
  examples: ['read example.apn | write net.svg'],
  inputs: { net: AlgebraicNet },
  outputs: { graph: Graph },
})
export class AlgebraicNetToGraph {
  run({ net }: { net: AlgebraicNet }) {
    return { graph: algebraicNetGraph(net) };
  }
}

@View({
  id: 'algebraic-net-view',
  summary: 'Draws an algebraic net, and lists its parts.',
  inputs: { net: AlgebraicNet },
})
export class AlgebraicNetView {
  run({ net }: { net: AlgebraicNet }) {
    const { name, places, transitions } = net.toJSON();
    const arcsText = (arcs: (typeof transitions)[number]['inputs']): string =>
      arcs.map(({ place, terms }) => `${place}[${terms.join(', ')}]`).join(', ');
    const rows = transitions.map(({ name, guard, inputs, outputs }) => ({
      name,
      guard,
      takes: arcsText(inputs),
      gives: arcsText(outputs),
    }));
    return {
      view: new Display(`Algebraic net ${name}`, [
        { kind: 'graph', graph: algebraicNetGraph(net) },
        { kind: 'table', title: 'Places', table: new Table(places) },
        { kind: 'table', title: 'Transitions', table: new Table(rows) },
      ]),
    };
  }
}
