// Breadth-first search of a net's markings. A net is unbounded exactly if some run reaches a marking and later one
// with more tokens and none fewer: Karp and Miller, "Parallel program schemata" (1969).
import { type Monitor, unmonitored } from '../plugin/context.js';
import { IntList } from './int-list.js';
import { MarkingStore } from './marking-store.js';
import type { Marking, PetriNet, Transition } from './petri-net.js';

/** How much a search may spend. Only `maxStates` gives the same answer on every machine. */
export interface Budget {
  /** The default is a million. */
  readonly maxStates?: number;
  readonly maxSeconds?: number;
  readonly monitor?: Monitor;
}

/** What an exploration keeps, and when it stops early. */
export interface ExploreOptions extends Budget {
  /** Keeps every firing, at eight bytes each. Otherwise they are only counted. */
  readonly keepEdges?: boolean;
  /** Goes on in a net that has proved unbounded. */
  readonly pastUnbounded?: boolean;
  /** Stops at the first state for which this is true. It is told how many transitions are enabled there. */
  until?(state: number, enabled: number, markings: MarkingStore): boolean;
}

/** Why an exploration ended. */
export type Ending = 'complete' | 'found' | 'unbounded' | 'states' | 'time' | 'memory';

/** The proof that a net is unbounded: the run from the first state to the second only adds tokens. */
export interface Pump {
  readonly from: number;
  readonly to: number;
}

const MOST_BYTES = 2 ** 30;
const NEAR = 32;

/** The markings that a net can reach. States are numbered from 0, the initial one, in order of their distance. */
export class Exploration {
  readonly markings: MarkingStore;
  readonly ending: Ending;
  /** How many states have had all their firings followed. After the ending `found`, it is the state found. */
  expanded = 0;
  edges = 0;
  /** The expanded states that enable nothing. */
  readonly deadlocks: number[] = [];
  /** For each transition, 1 if it has fired. */
  readonly fired: Uint8Array;
  /** With `keepEdges`, state `s` has the edges from `firstEdge.values[s]` up to `firstEdge.values[s + 1]`. */
  readonly firstEdge = new IntList();
  readonly edgeTarget = new IntList();
  readonly edgeTransition = new IntList();
  pump?: Pump;
  private readonly parent = new IntList();
  private readonly via = new IntList();
  /** Tokens gained since the initial marking. */
  private readonly gained = new IntList();
  private readonly gains: readonly number[];

  constructor(
    readonly net: PetriNet,
    private readonly options: ExploreOptions = {},
  ) {
    this.markings = new MarkingStore(net);
    this.fired = new Uint8Array(net.transitions.length);
    this.gains = net.transitions.map(({ inputs, outputs }) => total(outputs) - total(inputs));
    this.markings.add(net.initial);
    for (const list of [this.firstEdge, this.parent, this.via, this.gained]) list.push(0);
    this.ending = this.search();
  }

  /** How many markings have been met. */
  get states(): number {
    return this.markings.size;
  }

  /** `null` while that is unknown. */
  get bounded(): boolean | null {
    return this.pump ? false : this.ending === 'complete' || null;
  }

  marking(state: number): Marking {
    return this.markings.marking(state);
  }

  /** A shortest firing sequence from the initial marking to a state. */
  runTo(state: number): Transition[] {
    const run: Transition[] = [];
    for (let at = state; at > 0; at = this.parent.values[at]) run.push(this.net.transitions[this.via.values[at]]);
    return run.reverse();
  }

  /** The firings of an expanded state. They need `keepEdges`. */
  successors(state: number): { transition: Transition; target: number }[] {
    if (state + 1 >= this.firstEdge.length) return [];
    const [from, to] = this.firstEdge.values.subarray(state, state + 2);
    return Array.from({ length: to - from }, (_, offset) => ({
      transition: this.net.transitions[this.edgeTransition.values[from + offset]],
      target: this.edgeTarget.values[from + offset],
    }));
  }

  private search(): Ending {
    const { maxStates = 1_000_000, maxSeconds, monitor = unmonitored, until, pastUnbounded } = this.options;
    const deadline = Date.now() + (maxSeconds ?? Number.POSITIVE_INFINITY) * 1000;
    const { markings } = this;
    const enabled = new Int32Array(this.fired.length);
    for (let state = 0, depth = 0, levelEnd = 1; state < markings.size; state = ++this.expanded) {
      if (state === levelEnd) [depth, levelEnd] = [depth + 1, markings.size];
      if ((state & 1023) === 1023) {
        monitor.checkpoint();
        monitor.progress(markings.size, maxStates);
        if (Date.now() > deadline) return 'time';
        if (markings.size * markings.bytesEach + this.edgeTarget.length * 8 > MOST_BYTES) return 'memory';
      }
      const count = markings.enabled(state, enabled);
      if (until?.(state, count, markings)) return 'found';
      // Looking all the way back at ever rarer depths still meets a pump on every endless run (Dickson's lemma).
      if (!this.pump && !markings.isSafe) this.lookForPump(state, (depth & (depth - 1)) === 0 ? depth : NEAR);
      if (this.pump && !pastUnbounded) return 'unbounded';
      if (markings.size > maxStates) return 'states';
      this.expand(state, enabled, count);
    }
    return 'complete';
  }

  private expand(state: number, enabled: Int32Array, count: number): void {
    const { keepEdges } = this.options;
    for (let i = 0; i < count; i++) {
      const transition = enabled[i];
      const target = this.markings.fire(state, transition);
      this.fired[transition] = 1;
      if (target === this.parent.length) {
        this.parent.push(state);
        this.via.push(transition);
        this.gained.push(this.gained.values[state] + this.gains[transition]);
      }
      if (keepEdges) {
        this.edgeTarget.push(target);
        this.edgeTransition.push(transition);
      }
    }
    this.edges += count;
    if (keepEdges) this.firstEdge.push(this.edges);
    if (count === 0) this.deadlocks.push(state);
  }

  private lookForPump(state: number, steps: number): void {
    if (!this.pumpEndingAt(state, steps)) return;
    // Earlier states were let off while the net looked safe, and the first of them gives the shortest proof.
    for (let earlier = 1; !this.pump; earlier++) this.pump = this.pumpEndingAt(earlier, Math.max(steps, NEAR));
  }

  private pumpEndingAt(to: number, steps: number): Pump | undefined {
    const gained = this.gained.values;
    for (let from = to, left = steps; from > 0 && left > 0; left--) {
      from = this.parent.values[from];
      if (gained[from] < gained[to] && this.markings.covers(to, from)) return { from, to };
    }
    return undefined;
  }
}

function total(flows: Transition['inputs']): number {
  return flows.reduce((sum, { weight }) => sum + weight, 0);
}

/** Explores a net's markings within a budget. It stops as soon as the net proves unbounded. */
export function explore(net: PetriNet, options?: ExploreOptions): Exploration {
  return new Exploration(net, options);
}
