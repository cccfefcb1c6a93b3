import type { VisibleSteps } from 'sluice-pm/experimental';
import type { Transition } from 'sluice-pm/sdk';

/** Finds all the activities that a marking allows next, with far fewer searches than one for each. */
export class AllowedActivities {
  /** For each transition, the position of its label in the sorted labels; -1 if it is silent. */
  private readonly labelOf: readonly number[];
  private readonly consumers: Transition[][];
  private readonly enabled: Int32Array;

  constructor(private readonly steps: VisibleSteps) {
    const { places, transitions } = steps.net;
    const positions = new Map<string | null, number>(steps.labels.map((label, position) => [label, position]));
    this.labelOf = transitions.map(({ label }) => positions.get(label) ?? -1);
    this.consumers = places.map(() => []);
    for (const transition of transitions)
      for (const { place } of transition.inputs) this.consumers[place].push(transition);
    this.enabled = new Int32Array(transitions.length);
  }

  /** A bit for each activity. `afterSearch` may throw, to end it. */
  at(state: number, afterSearch: () => void): bigint {
    const { steps, labelOf } = this;
    const allowed = new Uint8Array(steps.labels.length);
    const asked = new Uint8Array(steps.labels.length);
    this.noteEnabled(state, allowed);
    for (const { index } of this.conceivable(state)) {
      const label = labelOf[index];
      if (label < 0 || allowed[label] || asked[label]) continue;
      asked[label] = 1;
      const run = steps.soonest(state, steps.labels[label])?.run;
      afterSearch();
      // The silent steps that enable one activity mostly enable its rivals too.
      if (run)
        this.noteEnabled(
          run.slice(0, -1).reduce((at, step) => steps.markings.fire(at, step.index), state),
          allowed,
        );
    }
    return BigInt(`0b0${allowed.join('')}`);
  }

  private noteEnabled(state: number, allowed: Uint8Array): void {
    const { enabled, labelOf } = this;
    for (let i = this.steps.markings.enabled(state, enabled) - 1; i >= 0; i--)
      if (labelOf[enabled[i]] >= 0) allowed[labelOf[enabled[i]]] = 1;
  }

  /** The transitions that silent ones could enable if they used up no tokens. No other can fire next. */
  private conceivable(state: number): Transition[] {
    const { net, markings } = this.steps;
    const lacking = net.transitions.map(({ inputs }) => inputs.length);
    const found = net.transitions.filter(({ inputs }) => inputs.length === 0);
    const isFilled = new Uint8Array(net.places.length);
    const fill = (place: number): void => {
      if (isFilled[place]) return;
      isFilled[place] = 1;
      for (const transition of this.consumers[place]) if (--lacking[transition.index] === 0) found.push(transition);
    };
    for (let place = 0; place < isFilled.length; place++) if (markings.tokens(state, place) > 0) fill(place);
    for (const { label, outputs } of found) if (label === null) for (const { place } of outputs) fill(place);
    return found;
  }
}
