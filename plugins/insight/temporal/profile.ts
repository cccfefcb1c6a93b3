// The temporal profile of Stertz, Mangler and Rinderle-Ma (2020): the mean and spread of the time between activities.
import { durationFormat } from 'sluice-pm/experimental';
import { type Clock, type EventFacts, type EventSpans, type Monitor, Table, Tabular } from 'sluice-pm/sdk';
import { PairIndex } from './pair-index.js';

/** The seconds from the end of one activity to the start of a later one. `stdev` is the sample's. */
export interface PairTimes {
  readonly from: string;
  readonly to: string;
  readonly count: number;
  readonly mean: number;
  readonly stdev: number;
}

/** How long it usually takes from each activity to each later one. */
export class TemporalProfile extends Tabular {
  static override readonly typeId: string = 'TemporalProfile';

  /** The clock's description, if only working time was counted. */
  declare readonly workingHours?: string;

  /** The most frequent pair first. */
  constructor(
    readonly pairs: readonly PairTimes[],
    workingHours?: string,
  ) {
    super();
    if (workingHours) this.workingHours = workingHours;
  }

  toTable(): Table<object> {
    return new Table(this.pairs, [
      { key: 'from', label: 'From' },
      { key: 'to', label: 'To' },
      { key: 'count', label: 'Pairs' },
      { key: 'mean', label: 'Mean', format: durationFormat(this.workingHours) },
      { key: 'stdev', label: 'Standard deviation', format: durationFormat(this.workingHours) },
    ]);
  }
}

/** What the clock shows at each start and end. Which of two events is earlier still goes by their times. */
export function readingsOf(clock: Clock, spans: EventSpans): EventSpans {
  if (!clock.hours) return spans;
  const ends = spans.ends.map((time) => clock.reading(time));
  return { starts: spans.starts === spans.ends ? ends : spans.starts.map((time) => clock.reading(time)), ends };
}

/** Counts, means and sums of squared deviations by slot, merged as Chan, Golub and LeVeque (1979) do. */
class Moments {
  values = new Float64Array(3 * 64);

  merge(slot: number, count: number, mean: number, squares: number): void {
    const at = slot * 3;
    if (at >= this.values.length) {
      const wider = new Float64Array(at * 2);
      wider.set(this.values);
      this.values = wider;
    }
    const { values } = this;
    const share = count / (values[at] + count);
    const gap = mean - values[at + 1];
    values[at + 2] += squares + gap * gap * values[at] * share;
    values[at + 1] += gap * share;
    values[at] += count;
  }
}

/**
 * An event that ends before all the later ones start pairs with each of them, so such events are pooled by activity
 * and paired in one step. Only events that overlap later ones are paired one by one.
 */
export function discoverProfile(facts: EventFacts, monitor: Monitor): TemporalProfile {
  const { log } = facts;
  const { starts, ends } = facts.spans();
  const { starts: since, ends: until } = readingsOf(log.clock, { starts, ends });
  const { names, codes } = facts.activities();
  const [index, gaps, pooled] = [new PairIndex(names.length), new Moments(), new Moments()];
  pooled.values = new Float64Array(names.length * 3);
  const record = (from: number, to: number, count: number, mean: number, squares: number): void => {
    const slot = index.find(from, to);
    gaps.merge(slot < 0 ? index.add(from, to) : slot, count, mean, squares);
  };
  const [pools, overlapping] = [new Int32Array(names.length), [] as number[]];
  let earliestLater = new Float64Array(256);
  for (let trace = 0; trace < log.caseCount; trace++) {
    const [first, end] = [log.offsets.get(trace), log.offsets.get(trace + 1)];
    if (end - first > earliestLater.length) earliestLater = new Float64Array((end - first) * 2);
    let origin = Number.POSITIVE_INFINITY;
    for (let event = end - 1; event >= first; event--) {
      earliestLater[event - first] = origin;
      if (starts[event] < origin) origin = starts[event];
    }
    origin = log.clock.reading(origin);
    let [poolCount, waiting] = [0, 0];
    for (let event = first; event < end; event++) {
      if ((event & 1023) === 0) {
        monitor.checkpoint();
        monitor.progress(event, log.eventCount);
      }
      if (Number.isNaN(ends[event])) continue;
      const to = codes.get(event);
      const { values } = pooled;
      for (let at = 0; at < poolCount; at++) {
        const from = pools[at];
        record(from, to, values[from * 3], since[event] - origin - values[from * 3 + 1], values[from * 3 + 2]);
      }
      overlapping[waiting++] = event;
      let kept = 0;
      for (let at = 0; at < waiting; at++) {
        const earlier = overlapping[at];
        const from = codes.get(earlier);
        if (earlier !== event && starts[event] >= ends[earlier]) record(from, to, 1, since[event] - until[earlier], 0);
        if (ends[earlier] > earliestLater[event - first]) overlapping[kept++] = earlier;
        else {
          if (values[from * 3] === 0) pools[poolCount++] = from;
          pooled.merge(from, 1, until[earlier] - origin, 0);
        }
      }
      waiting = kept;
    }
    for (let at = 0; at < poolCount; at++) for (let part = 0; part < 3; part++) pooled.values[pools[at] * 3 + part] = 0;
  }
  const pairs = index.pairs.map(([from, to], slot) => {
    const [count, mean, squares] = gaps.values.subarray(slot * 3, slot * 3 + 3);
    return {
      from: names[from],
      to: names[to],
      count,
      mean: mean / 1000,
      stdev: count > 1 ? Math.sqrt(squares / (count - 1)) / 1000 : 0,
    };
  });
  return new TemporalProfile(
    pairs.sort((a, b) => b.count - a.count),
    log.clock.hours && log.clock.description,
  );
}
