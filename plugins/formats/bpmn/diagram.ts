// Turns a tree or a net into the nodes and flows of a BPMN process.
import { type Flow, finalOf, type PetriNet, type ProcessTree, SluiceError } from 'sluice-pm/sdk';

type Kind = 'StartEvent' | 'EndEvent' | 'Task' | 'ExclusiveGateway' | 'ParallelGateway' | 'InclusiveGateway';

export interface Node {
  readonly kind: Kind;
  readonly name?: string;
  readonly incoming: Edge[];
  readonly outgoing: Edge[];
}

export interface Edge {
  readonly from: Node;
  to: Node;
}

const GATEWAYS = { choice: 'ExclusiveGateway', parallel: 'ParallelGateway', or: 'InclusiveGateway' } as const;

class Diagram {
  private readonly nodes: Node[] = [];

  add(kind: Kind, name?: string): Node {
    const node = { kind, name, incoming: [], outgoing: [] };
    this.nodes.push(node);
    return node;
  }

  /** A task, or for a silent step a gateway that `finish` takes out again. */
  step(label: string | null): Node {
    return label === null ? this.add('ExclusiveGateway') : this.add('Task', label);
  }

  chain(...nodes: Node[]): void {
    for (let i = 1; i < nodes.length; i++) {
      const edge = { from: nodes[i - 1], to: nodes[i] };
      edge.from.outgoing.push(edge);
      edge.to.incoming.push(edge);
    }
  }

  /** The nodes, without the gateways that only pass a token on. */
  finish(): Node[] {
    return this.nodes.filter((node) => {
      const { kind, incoming, outgoing } = node;
      if (!kind.endsWith('Gateway') || incoming.length !== 1 || outgoing.length !== 1) return true;
      const [[before], [after]] = [incoming, outgoing];
      if (before.from === after.to) return true;
      before.to = after.to;
      after.to.incoming[after.to.incoming.indexOf(after)] = before;
      return false;
    });
  }
}

export function treeDiagram(tree: ProcessTree): Node[] {
  const diagram = new Diagram();
  const start = diagram.add('StartEvent');
  const [first, last] = tree.reduce<[entry: Node, exit: Node]>(({ operator, label }, children) => {
    if (operator === null) {
      const step = diagram.step(label);
      return [step, step];
    }
    if (operator === 'sequence') {
      for (let i = 1; i < children.length; i++) diagram.chain(children[i - 1][1], children[i][0]);
      return [children[0][0], children[children.length - 1][1]];
    }
    const kind = GATEWAYS[operator === 'loop' ? 'choice' : operator];
    const [open, close] = [diagram.add(kind), diagram.add(kind)];
    for (const [index, [entry, exit]] of children.entries()) {
      const isWayBack = operator === 'loop' && index > 0;
      diagram.chain(isWayBack ? close : open, entry);
      diagram.chain(exit, isWayBack ? open : close);
    }
    return [open, close];
  });
  diagram.chain(start, first);
  diagram.chain(last, diagram.add('EndEvent'));
  return diagram.finish();
}

/** Transitions with the same inputs share a join and a choice. `loose` lets a place choose between several joins. */
export function netDiagram(net: PetriNet, loose: boolean): Node[] {
  const refuse = (what: string, cure = 'Write .pnml instead.') =>
    new SluiceError(`BPMN cannot express ${what}.\n${cure}`);
  const diagram = new Diagram();
  const start = diagram.add('StartEvent');
  const places = net.places.map(() => diagram.add('ExclusiveGateway'));
  const placesOf = (flows: readonly Flow[]) =>
    flows.map(({ place, weight }) => {
      if (weight > 1) throw refuse(`the arc weight or marking of ${weight} at place "${net.places[place].name}"`);
      return place;
    });
  const marked = (marking: readonly number[]) =>
    marking.flatMap((weight, place) => (weight > 0 ? { place, weight } : []));
  const choices = new Map<string, Node>();
  const take = (flows: readonly Flow[]): Node => {
    const inputs = placesOf(flows).sort((a, b) => a - b);
    if (inputs.length === 1) return places[inputs[0]];
    const known = choices.get(String(inputs));
    if (known) return known;
    const [join, choice] = [diagram.add('ParallelGateway'), diagram.add('ExclusiveGateway')];
    for (const place of inputs) diagram.chain(places[place], join);
    diagram.chain(join, choice);
    choices.set(String(inputs), choice);
    return choice;
  };
  const give = (from: Node, flows: readonly Flow[]) => {
    const split = diagram.add(flows.length === 0 ? 'EndEvent' : 'ParallelGateway');
    diagram.chain(from, split);
    for (const place of placesOf(flows)) diagram.chain(split, places[place]);
  };
  give(start, marked(net.initial));
  for (const { id, label, inputs, outputs } of net.transitions) {
    if (inputs.length === 0) throw refuse(`"${label ?? id}", a transition without an input place`);
    const step = diagram.step(label);
    diagram.chain(take(inputs), step);
    give(step, outputs);
  }
  if (finalOf(net).some(Boolean)) give(take(marked(finalOf(net))), []);
  for (const [index, { incoming, outgoing }] of places.entries()) {
    const name = `place "${net.places[index].name}"`;
    if (incoming.length === 0 || outgoing.length === 0)
      throw refuse(`${name}, which tokens never ${incoming.length ? 'leave' : 'reach'}`);
    if (!loose && outgoing.length > 1 && outgoing.some(({ to }) => to.kind === 'ParallelGateway')) {
      throw refuse(
        `the non-free choice at ${name}, which depends on other places`,
        'Write .pnml, or add loose=true for a diagram with the same complete runs that can also get stuck.',
      );
    }
  }
  return diagram.finish();
}
