// Stubborn sets, after Valmari, "The state explosion problem" (1998).
import type { MarkingStore } from './marking-store.js';
import type { Marking, PetriNet, Transition } from './petri-net.js';
import { effectOf } from './structure.js';

/**
 * Chooses the few transitions that are worth firing on the way to some wanted ones. Whatever is independent of them
 * can wait, so a search compares no two orders of it, and still finds every run in some order.
 */
export class StubbornSets {
  private readonly consumers: Transition[][];
  /** For each place, the transitions that leave more tokens on it, and fewer. */
  private readonly fillers: Transition[][];
  private readonly drainers: Transition[][];
  /** For each transition, the places that it leaves with fewer tokens. */
  private readonly drained: number[][] = [];
  /** For each transition, the last round in which it joined the set. */
  private readonly joined: Float64Array;
  private round = 0;
  /** @experimental How many transitions all calls have looked at: a measure of time that is the same on every machine. */
  effort = 0;

  /** Only transitions that are `usable` fire on the way; by default all are. */
  constructor(
    net: PetriNet,
    private readonly markings: MarkingStore,
    usable: (transition: Transition) => boolean = () => true,
  ) {
    this.consumers = net.places.map(() => []);
    this.fillers = net.places.map(() => []);
    this.drainers = net.places.map(() => []);
    for (const transition of net.transitions) {
      const effect = effectOf(transition);
      this.drained.push(effect.filter(({ weight }) => weight < 0).map(({ place }) => place));
      if (!usable(transition)) continue;
      for (const { place } of transition.inputs) this.consumers[place].push(transition);
      for (const { place, weight } of effect) (weight > 0 ? this.fillers : this.drainers)[place].push(transition);
    }
    this.joined = new Float64Array(net.transitions.length);
  }

  /** Transitions of which every run to a marking has one; `undefined` if it is reached, or with `orMore` covered. */
  needed(state: number, goal: Marking, orMore = false): readonly Transition[] | undefined {
    let fewest: readonly Transition[] | undefined;
    for (let place = 0; place < goal.length; place++) {
      const excess = this.markings.tokens(state, place) - goal[place];
      if (excess === 0 || (excess > 0 && orMore)) continue;
      const needed = excess > 0 ? this.drainers[place] : this.fillers[place];
      if (!fewest || needed.length < fewest.length) fewest = needed;
    }
    return fewest;
  }

  /** The enabled transitions to try, so that one of `wanted` fires in the end. */
  towards(state: number, wanted: readonly Transition[]): Transition[] {
    const members: Transition[] = [];
    const enabled: Transition[] = [];
    this.round++;
    this.join(members, wanted);
    // An enabled member brings in its rivals; a disabled one, whatever can fill one place that it lacks.
    for (let i = 0; i < members.length; i++) {
      const enablers = this.enablers(state, members[i]);
      if (enablers) this.join(members, enablers);
      else {
        enabled.push(members[i]);
        const drained = this.drained[members[i].index];
        for (let j = 0; j < drained.length; j++) this.join(members, this.consumers[drained[j]]);
      }
    }
    return enabled;
  }

  private join(members: Transition[], transitions: readonly Transition[]): void {
    this.effort += transitions.length;
    for (let i = 0; i < transitions.length; i++) {
      if (this.joined[transitions[i].index] !== this.round) members.push(transitions[i]);
      this.joined[transitions[i].index] = this.round;
    }
  }

  /** The fillers of the lacking input that brings in the fewest new members; nothing if the transition is enabled. */
  private enablers(state: number, { inputs }: Transition): readonly Transition[] | undefined {
    let best: readonly Transition[] | undefined;
    let fewest = Number.POSITIVE_INFINITY;
    for (let i = 0; i < inputs.length; i++) {
      if (this.markings.tokens(state, inputs[i].place) >= inputs[i].weight) continue;
      const fillers = this.fillers[inputs[i].place];
      if (inputs.length === 1) return fillers;
      let strangers = 0;
      for (let j = 0; j < fillers.length; j++) if (this.joined[fillers[j].index] !== this.round) strangers++;
      if (strangers >= fewest) continue;
      best = fillers;
      fewest = strangers;
    }
    return best;
  }
}
