// Plays the token game at random. Tokens carry the time when they were made, so parallel branches overlap.
import {
  type EventLog,
  Keys,
  LogBuilder,
  type Monitor,
  type PetriNet,
  placeLinks,
  SluiceError,
  seededRandom,
  type Transition,
  unmonitored,
} from 'sluice-pm/sdk';
import { sampleDelay } from './delays.js';

/** How to play a net out. */
export interface PlayOutOptions {
  readonly cases: number;
  readonly seed?: number;
  /** The most events in a case; the default is 1,000. */
  readonly maxLength?: number;
  /** When the first case starts, in milliseconds since 1970; the default is the start of 2024. */
  readonly start?: number;
  /** The seconds from one case's start to the next; the default is an hour. */
  readonly interval?: number;
  /** `false` ignores the net's delays. Without any, a case's events are a minute apart. */
  readonly delays?: boolean;
  readonly monitor?: Monitor;
}

const MOST_FAILURES = 1000;
const SPARE_FIRINGS = 10_000;

interface Firing {
  readonly activity: string;
  readonly seconds: number;
}

/**
 * A log of random runs to the final marking, and the number of runs that were discarded for not getting there.
 * In a net without a final marking, a run goes on until it is stuck or has the greatest length.
 */
export function playOut(net: PetriNet, options: PlayOutOptions): { log: EventLog; discarded: number } {
  const {
    cases,
    seed = 0,
    maxLength = 1000,
    start = Date.UTC(2024, 0, 1),
    interval = 3600,
    monitor = unmonitored,
  } = options;
  const random = seededRandom(seed);
  const isTimed =
    options.delays !== false &&
    net.transitions.some(({ stochastic }) => stochastic && stochastic.delay.distribution !== 'immediate');
  const log = new LogBuilder();
  let discarded = 0;
  for (let done = 0, failures = 0; done < cases; ) {
    monitor.checkpoint();
    monitor.progress(done, cases);
    const firings = new Game(net, random, isTimed).play(maxLength);
    if (!firings) {
      discarded++;
      if (++failures < MOST_FAILURES) continue;
      throw new SluiceError(
        `${MOST_FAILURES} random runs in a row missed the final marking within ${maxLength} events.\nRaise maxLength, or run soundness on the net.`,
      );
    }
    for (const { activity, seconds } of firings) {
      const time = new Date(start + Math.round((done * interval + seconds) * 1000));
      if (Number.isNaN(time.getTime()))
        throw new SluiceError('The delays lead past the last possible date.\nAdd delays=false.');
      log.endEvent({ [Keys.name]: activity, [Keys.time]: time });
    }
    log.endCase({ [Keys.name]: String(++done) });
    failures = 0;
  }
  return { log: log.finish(), discarded };
}

class Game {
  private readonly marking: number[];
  /** For each place, when the tokens that were put on it came, in order. Initial tokens are not listed. */
  private readonly arrivals = new Map<number, number[]>();
  private readonly enabled: Set<Transition>;

  constructor(
    private readonly net: PetriNet,
    private readonly random: () => number,
    private readonly isTimed: boolean,
  ) {
    this.marking = [...net.initial];
    this.enabled = new Set(net.enabled(net.initial));
  }

  play(maxLength: number): Firing[] | undefined {
    const { final, transitions } = this.net;
    const firings: Firing[] = [];
    for (let left = SPARE_FIRINGS + 10 * maxLength + transitions.length; left > 0; left--) {
      const next = this.choose(final?.every((tokens, place) => this.marking[place] === tokens) ?? false);
      const isFull = firings.length === maxLength && next !== 'end' && next?.label !== null;
      if (next === 'end' || (!final && (!next || isFull))) return firings.sort((a, b) => a.seconds - b.seconds);
      if (!next || isFull) return undefined;
      const seconds = this.fire(next);
      if (next.label !== null)
        firings.push({ activity: next.label, seconds: this.isTimed ? seconds : firings.length * 60 });
    }
    return undefined;
  }

  /** Ending weighs as much as a transition without stochastic data. */
  private choose(canEnd: boolean): Transition | 'end' | undefined {
    let total = Number(canEnd);
    for (const { stochastic } of this.enabled) total += stochastic?.weight ?? 1;
    let lot = this.random() * (total || this.enabled.size);
    for (const transition of this.enabled) {
      lot -= total === 0 ? 1 : (transition.stochastic?.weight ?? 1);
      if (lot < 0) return transition;
    }
    return canEnd ? 'end' : undefined;
  }

  private fire({ inputs, outputs, stochastic }: Transition): number {
    const { marking, arrivals, net } = this;
    let time = 0;
    for (const { place, weight } of inputs) {
      marking[place] -= weight;
      const queue = arrivals.get(place) ?? [];
      while (queue.length > marking[place]) time = Math.max(time, queue.shift() ?? 0);
    }
    if (this.isTimed && stochastic) time += sampleDelay(stochastic.delay, this.random);
    for (const { place, weight } of outputs) {
      marking[place] += weight;
      if (this.isTimed) arrivals.set(place, (arrivals.get(place) ?? []).concat(new Array(weight).fill(time)));
    }
    for (const { place } of [...inputs, ...outputs]) {
      for (const other of placeLinks(net).consumers[place]) {
        if (net.isEnabled(other, marking)) this.enabled.add(other);
        else this.enabled.delete(other);
      }
    }
    return time;
  }
}
