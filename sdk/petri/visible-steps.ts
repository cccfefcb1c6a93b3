import { type Monitor, unmonitored } from '../plugin/context.js';
import { SluiceError } from '../plugin/errors.js';
import { MarkingStore } from './marking-store.js';
import type { Marking, PetriNet, Transition } from './petri-net.js';
import { StubbornSets } from './stubborn-sets.js';

/** A firing sequence, and the marking after it. */
export interface Passage {
  readonly run: readonly Transition[];
  readonly target: number;
}

/** A search met more markings than it may. */
export class OutOfBudget extends SluiceError {}

/** The result of a search; `undefined` if it threw `OutOfBudget`. */
export function withinBudget<T>(search: () => T): T | undefined {
  try {
    return search();
  } catch (error) {
    if (error instanceof OutOfBudget) return undefined;
    throw error;
  }
}

interface Trail {
  readonly state: number;
  readonly run: readonly Transition[];
  readonly events?: number;
  readonly before?: Trail;
}

const NOTHING: readonly never[] = [];

/**
 * A net as an observer sees it: an automaton over activities, built as far as it is asked. Silent transitions fire
 * only when the next activity needs them. States are the numbers of `markings`, and 0 is the initial one.
 */
export class VisibleSteps {
  readonly markings: MarkingStore;
  /** The net's activities, sorted. */
  readonly labels: readonly string[];
  private readonly sets: StubbornSets;
  private readonly byLabel = new Map<string, { transitions: Transition[]; known: Map<number, readonly Passage[]> }>();
  private readonly endings = new Map<number, Passage | undefined>();
  private readonly maxStates: number;
  private readonly monitor: Monitor;

  /** A method throws `OutOfBudget` if it has to follow more than `maxStates` markings at once, by default 200,000. */
  constructor(
    readonly net: PetriNet,
    { maxStates = 200_000, monitor = unmonitored }: { maxStates?: number; monitor?: Monitor } = {},
  ) {
    this.maxStates = maxStates;
    this.monitor = monitor;
    this.markings = new MarkingStore(net);
    this.markings.add(net.initial);
    this.sets = new StubbornSets(net, this.markings, ({ label }) => label === null);
    for (const transition of net.transitions) {
      if (transition.label === null) continue;
      const entry = this.byLabel.get(transition.label) ?? { transitions: [] as Transition[], known: new Map() };
      this.byLabel.set(transition.label, entry);
      entry.transitions.push(transition);
    }
    this.labels = [...this.byLabel.keys()].sort();
  }

  /** @experimental How many transitions its searches have looked at. */
  get effort(): number {
    return this.sets.effort;
  }

  /** The transitions with a label. */
  transitionsOf(label: string): readonly Transition[] {
    return this.byLabel.get(label)?.transitions ?? NOTHING;
  }

  /** The ways to do an activity next, shortest first. Every other way ends where silent steps lead from one of these. */
  after(state: number, label: string): readonly Passage[] {
    const entry = this.byLabel.get(label);
    if (!entry) return NOTHING;
    let passages = entry.known.get(state);
    if (!passages) {
      passages = this.search(state, () => entry.transitions, false);
      entry.known.set(state, passages);
    }
    return passages;
  }

  /** The states after an activity, from any of some states; ascending. */
  afterAny(states: readonly number[], label: string): number[] {
    const targets = new Set<number>();
    for (const state of states) for (const { target } of this.after(state, label)) targets.add(target);
    this.spend(targets.size);
    return [...targets].sort((a, b) => a - b);
  }

  /** One of the shortest ways to do an activity next. It costs less than `after`, and is not remembered. */
  soonest(state: number, label: string): Passage | undefined {
    return this.soonestOf(state, this.transitionsOf(label));
  }

  /** One of the shortest ways to fire one of these visible transitions next. */
  soonestOf(state: number, transitions: readonly Transition[]): Passage | undefined {
    return this.search(state, () => transitions, true)[0];
  }

  /** The fewest silent steps to a marking, or with `orMore` to any that covers it. */
  silentlyTo(state: number, goal: Marking, orMore = false): Passage | undefined {
    return this.search(state, (at) => this.sets.needed(at, goal, orMore), true)[0];
  }

  /** The fewest silent steps to the final marking. */
  ending(state: number): Passage | undefined {
    if (!this.endings.has(state) && this.net.final) this.endings.set(state, this.silentlyTo(state, this.net.final));
    return this.endings.get(state);
  }

  /** A firing sequence from the initial to the final marking that shows exactly this trace, if there is one. */
  runOf(trace: readonly string[]): Transition[] | undefined {
    const { trail, fits } = this.advance(trace);
    return fits ? firings(trail) : undefined;
  }

  /** As `runOf`; for a trace that does not fit, a firing sequence for as many of its first `events` as can be shown. */
  follow(trace: readonly string[]): Passage & { readonly events: number; readonly fits: boolean } {
    const { trail, events, fits } = this.advance(trace);
    return { run: firings(trail), target: trail.state, events, fits };
  }

  /** Depth first, so that a trace that fits seldom meets more than one state for each event. */
  private advance(trace: readonly string[]): { trail: Trail; events: number; fits: boolean } {
    let furthest: Trail = { state: 0, run: NOTHING, events: 0 };
    const pending = [furthest];
    let seen: Set<number> | undefined;
    for (let before = pending.pop(); before; before = pending.pop()) {
      const { state, events = 0 } = before;
      if (events > (furthest.events ?? 0)) furthest = before;
      const ending = events === trace.length ? this.ending(state) : undefined;
      if (ending) return { trail: { state: ending.target, run: ending.run, before }, events, fits: true };
      const passages = events < trace.length ? this.after(state, trace[events]) : NOTHING;
      // Until the first dead end, no state can be met twice.
      if (passages.length === 0) seen ??= new Set();
      for (let i = passages.length - 1; i >= 0; i--) {
        if (seen) {
          const key = passages[i].target * (trace.length + 1) + events;
          if (seen.has(key)) continue;
          this.spend(seen.add(key).size - trace.length);
        }
        pending.push({ state: passages[i].target, run: passages[i].run, events: events + 1, before });
      }
    }
    return { trail: furthest, events: furthest.events ?? 0, fits: false };
  }

  /** Breadth first through silent steps, until a visible one fires or nothing more is wanted. */
  private search(start: number, wanted: (state: number) => readonly Transition[] | undefined, one: boolean): Passage[] {
    const found: Passage[] = [];
    const trails: Trail[] = [{ state: start, run: NOTHING }];
    let seen: Set<number> | undefined;
    for (let i = 0; i < trails.length; i++) {
      const before = trails[i];
      const goals = wanted(before.state);
      if (!goals) return [{ run: firings(before), target: before.state }];
      for (const transition of this.sets.towards(before.state, goals)) {
        const state = this.markings.fire(before.state, transition.index);
        if (transition.label === null) {
          seen ??= new Set([start]);
          if (!seen.has(state)) trails.push({ state, run: [transition], before });
          seen.add(state);
        } else if (!found.some(({ target }) => target === state)) {
          found.push({ run: firings({ state, run: [transition], before }), target: state });
          if (one) return found;
        }
      }
      if ((i & 63) === 63) this.spend(trails.length + found.length ** 2 / 100);
    }
    return found;
  }

  private spend(states: number): void {
    if (states > 256) this.monitor.checkpoint();
    if (states <= this.maxStates) return;
    throw new OutOfBudget(
      `The net can be in more than ${this.maxStates} markings after the same activities; it may be unbounded.\nRun bounded on it.`,
    );
  }
}

function firings(last: Trail): Transition[] {
  const run: Transition[] = [];
  for (let trail: Trail | undefined = last; trail; trail = trail.before) {
    for (let i = trail.run.length - 1; i >= 0; i--) run.push(trail.run[i]);
  }
  return run.reverse();
}

/** The visible transitions that are enabled in a marking, or that silent ones can enable. */
export function eventuallyEnabled(net: PetriNet, marking: Marking = net.initial): Transition[] {
  const steps = new VisibleSteps(net);
  const state = steps.markings.add(marking);
  return net.transitions.filter((transition) => transition.label !== null && steps.soonestOf(state, [transition]));
}
