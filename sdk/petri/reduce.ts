// Shrinks a net by the local rules of Murata, "Petri nets: properties, analysis and applications" (1989):
// fusion of series places and transitions, of parallel ones, and removal of self-loops.
import type { PetriNet, Transition } from './petri-net.js';
import {
  type Firings,
  first,
  sameArcs,
  sole,
  WorkingNet,
  type WorkingPlace,
  type WorkingTransition,
} from './working-net.js';

/** What a reduction must keep: the visible traces, or only how tokens flow, whatever the labels. */
type Keep = 'language' | 'soundness';

/** A smaller net with the same traces, which is sound exactly if this one is. Stochastic data is not kept. */
export function reduceNet(net: PetriNet): PetriNet {
  return new Reducer(net, 'language', false).run().toNet();
}

/** As `reduceNet`, and it also puts off silent choices. That could hide a deadlock, so the net must be sound. */
export function reduceSoundNet(net: PetriNet): PetriNet {
  return new Reducer(net, 'language', true).run().toNet();
}

/** A net without regard to labels, and the way back from its runs to those of the net that it came from. */
export interface Skeleton {
  readonly net: PetriNet;
  expand(run: readonly Transition[]): Transition[];
}

/** A smaller net that is sound, is bounded and can end exactly if this one does, and has a deadlock if this one has. */
export function skeletonOf(net: PetriNet): Skeleton {
  const reduced = new Reducer(net, 'soundness', false).run();
  const firings = [...reduced.transitions].map((transition) => transition.firings);
  return { net: reduced.toNet(), expand: (run) => flatten(run.map(({ index }) => firings[index])) };
}

function flatten(firings: Firings[]): Transition[] {
  const run: Transition[] = [];
  const pending = firings.reverse();
  for (let next = pending.pop(); next; next = pending.pop()) {
    if ('id' in next) run.push(next);
    else pending.push(next[1], next[0]);
  }
  return run;
}

class Reducer {
  private readonly net: WorkingNet;

  constructor(
    net: PetriNet,
    private readonly keep: Keep,
    private readonly defersChoices: boolean,
  ) {
    this.net = new WorkingNet(net);
  }

  run(): WorkingNet {
    for (const node of this.net.touched) {
      this.net.touched.delete(node);
      if ('place' in node) this.reducePlace(node);
      else this.reduceTransition(node);
    }
    return this.net;
  }

  private reducePlace(place: WorkingPlace): void {
    if (hasTwinPlace(place) || isAlwaysMarked(place)) this.net.removePlace(place);
    else if (!this.fireAtOnce(place)) this.fireOnDemand(place);
  }

  private reduceTransition(transition: WorkingTransition): void {
    const [input, output] = [sole(transition.inputs), sole(transition.outputs)];
    // A self-loop is dead only if its place is never marked, and then so is the place's other consumer.
    const idles = input && input === output && input.consumers.size > 1 && this.isHidden(transition);
    if (idles || this.hasTwin(transition)) this.net.removeTransition(transition);
    else if (!(input && this.fireAtOnce(input)) && output) this.fireOnDemand(output);
  }

  private isHidden({ transition }: WorkingTransition): boolean {
    return this.keep === 'soundness' || transition.label === null;
  }

  private hasTwin(node: WorkingTransition): boolean {
    for (const other of first(node.inputs)?.consumers.keys() ?? []) {
      const alike = this.keep === 'soundness' || other.transition.label === node.transition.label;
      if (other !== node && alike && sameArcs(other.outputs, node.outputs) && sameArcs(other.inputs, node.inputs)) {
        return true;
      }
    }
    return false;
  }

  /** A hidden step that is the only way out of its only input becomes part of the steps before it. */
  private fireAtOnce(place: WorkingPlace): boolean {
    const step = sole(place.consumers);
    if (!step || !this.isHidden(step) || step.inputs.size > 1 || step.outputs.has(place)) return false;
    // Without an output, nothing would show that tokens can pile up in the place.
    if (step.outputs.size === 0) return false;
    if (!isPlainPassage(place) || !this.staysSmall(place.producers.size, step.outputs.size)) return false;
    for (const producer of place.producers.keys()) {
      for (const [output, weight] of step.outputs) this.net.addOutput(producer, output, weight);
      producer.firings = [producer.firings, step.firings];
    }
    this.net.removeTransition(step);
    this.net.removePlace(place);
    return true;
  }

  /** A hidden step that is the only way into its only output becomes part of the steps after it. */
  private fireOnDemand(place: WorkingPlace): void {
    const step = sole(place.producers);
    if (!step || !this.isHidden(step) || step.outputs.size > 1 || step.inputs.has(place)) return;
    if (!isPlainPassage(place) || !this.staysSmall(place.consumers.size, step.inputs.size)) return;
    if (step.inputs.size === 0 || !(this.defersChoices || decidesNothing(step, place))) return;
    for (const consumer of place.consumers.keys()) {
      for (const [input, weight] of step.inputs) this.net.addInput(consumer, input, weight);
      consumer.firings = [step.firings, consumer.firings];
    }
    this.net.removeTransition(step);
    this.net.removePlace(place);
  }

  /** Joining many to many multiplies arcs, which spoils a drawing. */
  private staysSmall(before: number, after: number): boolean {
    return this.keep === 'soundness' ? before * after <= 4 * (before + after) : before === 1 || after === 1;
  }
}

/** Whether tokens only pass through the place, one at a time. */
function isPlainPassage({ initial, final, producers, consumers }: WorkingPlace): boolean {
  if (initial > 0 || final > 0 || producers.size === 0 || consumers.size === 0) return false;
  return [...producers.values(), ...consumers.values()].every((weight) => weight === 1);
}

/** Whether firing the step early rules nothing out: it has no rival, or whatever follows it needs nothing else. */
function decidesNothing(step: WorkingTransition, output: WorkingPlace): boolean {
  if ([...step.inputs.keys()].every(({ consumers, final }) => consumers.size === 1 && final === 0)) return true;
  return [...output.consumers.keys()].every(({ inputs, outputs }) => inputs.size === 1 && !outputs.has(output));
}

function hasTwinPlace(place: WorkingPlace): boolean {
  for (const other of first(place.producers)?.outputs.keys() ?? first(place.consumers)?.inputs.keys() ?? []) {
    if (other === place || other.initial !== place.initial || other.final !== place.final) continue;
    if (sameArcs(other.consumers, place.consumers) && sameArcs(other.producers, place.producers)) return true;
  }
  return false;
}

/** Whether the place's tokens never change and always suffice. */
function isAlwaysMarked({ initial, final, producers, consumers }: WorkingPlace): boolean {
  if (initial === 0 || initial !== final || consumers.size === 0 || !sameArcs(producers, consumers)) return false;
  return [...consumers.values()].every((weight) => weight <= initial);
}
