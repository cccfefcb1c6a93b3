// Token replay, after Rozinat and van der Aalst, "Conformance checking of processes based on monitoring real
// behavior" (2008). A case is first followed for as long as any run of the net can; only then are tokens added.
import { VisibleSteps, withinBudget } from 'sluice-pm/experimental';
import {
  type EventLog,
  type Flow,
  finalOf,
  type Monitor,
  type PetriNet,
  type Transition,
  unmonitored,
} from 'sluice-pm/sdk';
import { ForcedSteps } from './forced-steps.js';
import { type PlaceTokens, type TokenDiagnosis, TokenReplay, tokenFitness } from './token-replay.js';

const MOST_REMEMBERED = 1_000_000;

type Totals = { -readonly [Key in keyof PlaceTokens]: PlaceTokens[Key] };

/** Counts the produced, consumed, missing and remaining tokens of every case, once per variant. */
export function replayTokens(
  log: EventLog,
  net: PetriNet,
  { maxStates, monitor = unmonitored }: { maxStates?: number; monitor?: Monitor } = {},
): TokenReplay {
  const final = finalOf(net);
  const fresh = () => ({
    exact: new VisibleSteps(net, { maxStates, monitor }),
    forced: new ForcedSteps(net, final, monitor),
  });
  let memory = fresh();
  const labels = new Set(memory.exact.labels);
  const places = net.places.map(
    ({ id }): Totals => ({ place: id, produced: 0, consumed: 0, missing: 0, remaining: 0 }),
  );
  const [start, end] = [net.initial, final].map((marking) =>
    marking.flatMap((weight, place) => (weight > 0 ? { place, weight } : [])),
  );
  const diagnoses = log.variants().map(({ activities, cases }, done, { length }): TokenDiagnosis => {
    monitor.checkpoint();
    monitor.progress(done, length);
    if (memory.exact.markings.size + memory.forced.size > MOST_REMEMBERED) memory = fresh();
    const known = activities.filter((activity) => labels.has(activity));
    const followed = withinBudget(() => memory.exact.follow(known));
    const game = new TokenGame(places, cases);
    game.produce(start);
    game.fire(followed?.run ?? []);
    if (!followed?.fits)
      memory.forced.complete(game.marking, known.slice(followed?.events ?? 0), (run) => game.fire(run));
    game.consume(end);
    const counts = game.finish();
    const unknownEvents = activities.length - known.length;
    const isClean = counts.missing + counts.remaining === 0;
    const fits = unknownEvents === 0 && (isClean || (followed ? false : null));
    return { fits, fitness: tokenFitness(counts), ...counts, unknownEvents };
  });
  return new TokenReplay(log, net, diagnoses, places);
}

/** The tokens of one trace. It adds them to the totals of the places, once for each of the trace's cases. */
class TokenGame {
  readonly marking: number[];
  private produced = 0;
  private consumed = 0;
  private missing = 0;
  private readonly faulty = new Set<number>();

  constructor(
    private readonly totals: readonly Totals[],
    private readonly cases: number,
  ) {
    this.marking = totals.map(() => 0);
  }

  fire(run: readonly Transition[]): void {
    for (let i = 0; i < run.length; i++) {
      this.consume(run[i].inputs);
      this.produce(run[i].outputs);
    }
  }

  produce(flows: readonly Flow[]): void {
    for (let i = 0; i < flows.length; i++) {
      const { place, weight } = flows[i];
      this.marking[place] += weight;
      this.produced += weight;
      this.totals[place].produced += weight * this.cases;
    }
  }

  consume(flows: readonly Flow[]): void {
    for (let i = 0; i < flows.length; i++) {
      const { place, weight } = flows[i];
      const missing = Math.max(0, weight - this.marking[place]);
      this.marking[place] += missing - weight;
      this.consumed += weight;
      this.totals[place].consumed += weight * this.cases;
      if (missing === 0) continue;
      this.missing += missing;
      this.totals[place].missing += missing * this.cases;
      this.faulty.add(place);
    }
  }

  finish() {
    const { marking, produced, consumed, missing } = this;
    for (let place = 0; place < marking.length; place++) {
      this.totals[place].remaining += marking[place] * this.cases;
      if (marking[place] > 0) this.faulty.add(place);
    }
    return { produced, consumed, missing, remaining: produced + missing - consumed, faultyPlaces: [...this.faulty] };
  }
}
