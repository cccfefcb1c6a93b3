// Recovers a tree by undoing the refinements that build a block-structured net, after van Zelst and Leemans,
// "Translating workflow nets to process trees" (2020). Here places carry subtrees too: what a token does in passing.
import { NetBuilder } from '../petri/net-builder.js';
import type { PetriNet } from '../petri/petri-net.js';
import { first, sameArcs, sole, WorkingNet, type WorkingPlace, type WorkingTransition } from '../petri/working-net.js';
import { foldTree } from './fold.js';
import { type Operator, ProcessTree } from './process-tree.js';

type Node = WorkingPlace | WorkingTransition;

/** A tree with the net's language, or `undefined` if the net is not made of nested blocks. */
export function netToTree(net: PetriNet): ProcessTree | undefined {
  const { initial, final } = net;
  if (!final || [...initial, ...final].some((tokens) => tokens > 1)) return undefined;
  if (net.arcs().some(({ weight }) => weight > 1)) return undefined;
  const closed = new NetBuilder(net);
  const rim = [
    closed.connect([], null, Object.keys(net.tokens(initial))),
    closed.connect(Object.keys(net.tokens(final)), null, []),
  ];
  return new Recovery(new WorkingNet(closed.build()), rim).run();
}

class Recovery {
  private readonly trees = new Map<Node, ProcessTree>();

  /** `rim` has the ids of two added transitions, which make the initial marking and take the final one. */
  constructor(
    private readonly net: WorkingNet,
    private readonly rim: readonly string[],
  ) {}

  run(): ProcessTree | undefined {
    const { touched, places, transitions } = this.net;
    for (const node of touched) {
      touched.delete(node);
      if ('place' in node) this.reducePlace(node);
      else this.reduceTransition(node);
    }
    const [place] = places;
    const isBlock = places.size === 1 && transitions.size === 2 && sole(place.producers) && sole(place.consumers);
    return isBlock ? foldTree(this.treeOf(place)) : undefined;
  }

  private treeOf(node: Node): ProcessTree {
    return this.trees.get(node) ?? ProcessTree.leaf('place' in node ? null : node.transition.label);
  }

  private isInner(node: WorkingTransition | undefined): node is WorkingTransition {
    return node !== undefined && !this.rim.includes(node.transition.id);
  }

  /** The first of the nodes stands for them all from now on. */
  private fuse(operator: Operator, nodes: readonly Node[]): void {
    const parts = nodes.map((node) => this.treeOf(node));
    this.trees.set(nodes[0], ProcessTree.of(operator, parts));
    for (const node of nodes.slice(1)) {
      if ('place' in node) this.net.removePlace(node);
      else this.net.removeTransition(node);
    }
    this.net.touched.add(nodes[0]);
  }

  private reducePlace(place: WorkingPlace): void {
    const twins = [...(first(place.producers)?.outputs.keys() ?? [])].filter(
      (other) => sameArcs(other.consumers, place.consumers) && sameArcs(other.producers, place.producers),
    );
    const [before, after] = [sole(place.producers), sole(place.consumers)];
    if (twins.length > 1) this.fuse('parallel', twins);
    else if (
      this.isInner(before) &&
      this.isInner(after) &&
      before !== after &&
      sole(before.outputs) &&
      sole(after.inputs)
    ) {
      for (const output of after.outputs.keys()) this.net.addOutput(before, output, 1);
      this.fuse('sequence', [before, place, after]);
    } else for (const neighbour of [before, after]) if (neighbour && this.joinPlaces(neighbour)) return;
  }

  private reduceTransition(transition: WorkingTransition): void {
    if (!this.isInner(transition)) return;
    const twins = [...(first(transition.inputs)?.consumers.keys() ?? [])].filter(
      (other) =>
        this.isInner(other) && sameArcs(other.outputs, transition.outputs) && sameArcs(other.inputs, transition.inputs),
    );
    const [input, output] = [sole(transition.inputs), sole(transition.outputs)];
    if (twins.length > 1) this.fuse('choice', twins);
    else if (input && input === output) this.fuse('loop', [input, transition]);
    else if (!this.joinPlaces(transition)) {
      for (const place of [input, output]) if (place && this.net.places.has(place)) this.net.touched.add(place);
    }
  }

  /** A transition that is the only way out of one place and the only way into another makes them one. */
  private joinPlaces(step: WorkingTransition): boolean {
    const [input, output] = [sole(step.inputs), sole(step.outputs)];
    if (!input || !output || input === output || !sole(input.consumers) || !sole(output.producers)) return false;
    for (const consumer of output.consumers.keys()) this.net.addInput(consumer, input, 1);
    this.fuse('sequence', [input, step, output]);
    return true;
  }
}
