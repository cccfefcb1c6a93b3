import { type Passage, VisibleSteps, withinBudget } from 'sluice-pm/experimental';
import type { Marking, Monitor, PetriNet, Transition } from 'sluice-pm/sdk';

/** Left-over tokens multiply what silent steps can do, and a case that has deviated is not worth a long search. */
const MOST_STATES = 300;

/** Fires activities in markings that a deviation has left, adding the fewest tokens that it can. */
export class ForcedSteps {
  private readonly steps: VisibleSteps;
  private readonly known = new Map<string, Map<number, Passage>>();
  private readonly endings = new Map<number, readonly Transition[]>();

  constructor(
    private readonly net: PetriNet,
    private readonly final: Marking,
    monitor: Monitor,
  ) {
    this.steps = new VisibleSteps(net, { maxStates: MOST_STATES, monitor });
    for (const label of this.steps.labels) this.known.set(label, new Map());
  }

  get size(): number {
    return this.steps.markings.size;
  }

  /** The firings for these activities from a marking, and then towards the final one. Some may not be enabled. */
  complete(marking: Marking, activities: readonly string[], fire: (run: readonly Transition[]) => void): void {
    let state = this.steps.markings.add(marking);
    for (const activity of activities) {
      const known = this.known.get(activity);
      let passage = known?.get(state);
      if (!passage) {
        passage = withinBudget(() => this.steps.soonest(state, activity)) ?? this.force(state, activity);
        known?.set(state, passage);
      }
      fire(passage.run);
      state = passage.target;
    }
    if (!this.endings.has(state)) {
      const wanted = this.final.flatMap((weight, place) => (weight > 0 ? { place, weight } : []));
      this.endings.set(state, (withinBudget(() => this.steps.ending(state)) ?? this.approach(state, wanted)).run);
    }
    fire(this.endings.get(state) ?? []);
  }

  private force(state: number, activity: string): Passage {
    const { markings } = this.steps;
    const options = this.steps.transitionsOf(activity).map((transition) => {
      const { run, target } = this.approach(state, transition.inputs);
      const filled = [...markings.marking(target)];
      let missing = 0;
      for (const { place, weight } of transition.inputs) {
        missing += Math.max(0, weight - filled[place]);
        filled[place] = Math.max(filled[place], weight);
      }
      return { missing, filled, transition, run };
    });
    const { filled, transition, run } = options.reduce((a, b) => (b.missing < a.missing ? b : a));
    return { run: [...run, transition], target: markings.add(this.net.fire(transition, filled)) };
  }

  /** Silent steps that fill as many of the wanted places as they can, one after the other. */
  private approach(state: number, wanted: Transition['inputs']): Passage {
    const goal = this.net.places.map(() => 0);
    for (const { place, weight } of wanted) goal[place] = Math.min(weight, this.steps.markings.tokens(state, place));
    let passage: Passage = { run: [], target: state };
    for (const { place, weight } of wanted) {
      const further = withinBudget(() => this.steps.silentlyTo(passage.target, goal.with(place, weight), true));
      if (!further) continue;
      goal[place] = weight;
      passage = { run: [...passage.run, ...further.run], target: further.target };
    }
    return passage;
  }
}
