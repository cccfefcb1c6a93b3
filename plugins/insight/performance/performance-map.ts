import type { Alignments } from 'sluice-pm/plugins/alignments';
import { Keys, type Monitor, type PetriNet, Table, Tabular, unmonitored } from 'sluice-pm/sdk';
import { type Aggregate, aggregated, Tally } from './aggregate.js';
import { type Observer, replayTimes, type SilentTiming } from './timed-replay.js';

/** How often a part of a net is used, and how long that takes; `null` where no time is known. */
export interface Usage {
  readonly count: number;
  readonly seconds: number | null;
}

/** The least and the greatest count, or time, among some parts of a net; both 0 if none has one. */
export function usageRange(usages: readonly Usage[], measure: keyof Usage): { min: number; max: number } {
  const values = usages.flatMap((usage) => usage[measure] ?? []);
  return { min: aggregated(values, 'min') ?? 0, max: aggregated(values, 'max') ?? 0 };
}

/** Frequency and time on every part of a net. Each list is in the net's own order. */
export class PerformanceMap extends Tabular {
  static override readonly typeId: string = 'PerformanceMap';
  /** The clock's description, if only working time was counted. */
  declare readonly workingHours?: string;

  constructor(
    readonly net: PetriNet,
    readonly aggregate: Aggregate,
    /** From being enabled to firing. `count` leaves out the model moves, which are `skipped`. */
    readonly transitions: readonly (Usage & {
      readonly id: string;
      readonly label: string | null;
      readonly skipped: number;
      readonly totalSeconds: number;
      /** Where the log has start times: from being enabled to the event's start, and from there to its end. */
      readonly waitSeconds?: number | null;
      readonly serviceSeconds?: number | null;
    })[],
    /** The tokens that come, and how long they stay. */
    readonly places: readonly (Usage & { readonly id: string })[],
    /** The tokens that pass; on an arc out of a place, how long they had waited. */
    readonly arcs: readonly (Usage & { readonly from: string; readonly to: string })[],
    workingHours?: string,
  ) {
    super();
    if (workingHours) this.workingHours = workingHours;
  }

  toJSON() {
    const { aggregate, transitions, places, arcs } = this;
    return { aggregate, transitions, places, arcs };
  }

  /** A row for each transition, place and arc. */
  toTable(): Table<object> {
    const row = (kind: string, id: string, { count, seconds }: Usage, label: string | null = null) => ({
      kind,
      id,
      label,
      count,
      seconds,
    });
    return new Table([
      ...this.transitions.map(({ waitSeconds, serviceSeconds, ...transition }) => ({
        ...row('transition', transition.id, transition, transition.label),
        ...(waitSeconds !== undefined && { waitSeconds, serviceSeconds }),
      })),
      ...this.places.map((place) => row('place', place.id, place)),
      ...this.arcs.map((arc) => row('arc', `${arc.from} → ${arc.to}`, arc)),
    ]);
  }
}

/** Replays the times of an aligned log. With `silent` first, a wait goes to the first silent step before its activity. */
export function measurePerformance(
  alignments: Alignments,
  {
    aggregate = 'mean',
    silent = 'last',
    monitor = unmonitored,
  }: { aggregate?: Aggregate; silent?: SilentTiming; monitor?: Monitor } = {},
): PerformanceMap {
  const { net, log } = alignments;
  const hasStarts = log.eventAttributes.has(Keys.start);
  const tallies = net.transitions.map(({ inputs }) => ({
    count: 0,
    skipped: 0,
    times: new Tally(aggregate),
    waiting: new Tally(aggregate),
    service: new Tally(aggregate),
    from: inputs.map(({ place }) => place),
    waits: inputs.map(() => new Tally(aggregate)),
  }));
  const finished = alignments.sum(({ cost }) => Number(cost !== null));
  const stays = net.places.map(({ index }) => ({ count: net.initial[index] * finished, times: new Tally(aggregate) }));
  const observer: Observer = {
    firing({ index }, kind, seconds) {
      if (kind === 'model') tallies[index].skipped++;
      else tallies[index].count++;
      tallies[index].times.add(seconds);
    },
    token(place, { index }, seconds) {
      const { from, waits } = tallies[index];
      let arc = 0;
      while (from[arc] !== place) arc++;
      waits[arc].add(seconds);
      stays[place].times.add(seconds);
    },
  };
  if (hasStarts)
    observer.work = ({ index }, wait, service) => {
      tallies[index].waiting.add(wait);
      tallies[index].service.add(service);
    };
  replayTimes(alignments, silent, observer, monitor);
  const arcs = net.transitions.flatMap(({ id, index, inputs, outputs }) => {
    const { count, skipped, waits } = tallies[index];
    for (const { place, weight } of outputs) stays[place].count += weight * (count + skipped);
    return [
      ...inputs.map(({ place, weight }, arc) => ({
        from: net.places[place].id,
        to: id,
        count: weight * (count + skipped),
        seconds: waits[arc].result(),
      })),
      ...outputs.map(({ place, weight }) => ({
        from: id,
        to: net.places[place].id,
        count: weight * (count + skipped),
        seconds: null,
      })),
    ];
  });
  const transitions = net.transitions.map(({ id, label, index }) => {
    const { count, skipped, times, waiting, service } = tallies[index];
    return {
      id,
      label,
      count,
      skipped,
      seconds: times.result(),
      totalSeconds: times.sum,
      ...(hasStarts && { waitSeconds: waiting.result(), serviceSeconds: service.result() }),
    };
  });
  const places = net.places.map(({ id, index }) => ({
    id,
    count: stays[index].count,
    seconds: stays[index].times.result(),
  }));
  return new PerformanceMap(net, aggregate, transitions, places, arcs, log.clock.hours && log.clock.description);
}
