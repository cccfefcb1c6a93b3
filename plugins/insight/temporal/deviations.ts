import { durationFormat } from 'sluice-pm/experimental';
import { type EventFacts, type Monitor, SluiceError, Table, Tabular } from 'sluice-pm/sdk';
import { PairIndex } from './pair-index.js';
import { readingsOf, type TemporalProfile } from './profile.js';

export type Band = 'green' | 'yellow' | 'red';

/** Two events of a case that are unusually near or far apart. `z` is `null` for a pair that never varied. */
export interface Deviation {
  readonly case: string;
  readonly from: string;
  readonly to: string;
  readonly seconds: number;
  readonly z: number | null;
  readonly band: Band;
}

/** Where a log departs from a temporal profile. */
export class TemporalDeviations extends Tabular {
  static override readonly typeId: string = 'TemporalDeviations';
  /** The clock's description, if only working time was counted. */
  declare readonly workingHours?: string;

  constructor(
    readonly zeta: number,
    /** Counts everything. `cases` have a deviation; `unknown` pairs of events have activities that the profile lacks. */
    readonly summary: Readonly<Record<'deviations' | 'cases' | Band | 'unknown', number>>,
    /** The largest deviations, largest first. */
    readonly rows: readonly Deviation[],
    /** The pairs of activities that the profile lacks, with how often they occur. */
    readonly unknown: readonly { readonly from: string; readonly to: string; readonly count: number }[],
  ) {
    super();
  }

  toTable(): Table<object> {
    return new Table(this.rows, [
      { key: 'case', label: 'Case' },
      { key: 'from', label: 'From' },
      { key: 'to', label: 'To' },
      { key: 'seconds', label: 'Time between', format: durationFormat(this.workingHours) },
      { key: 'z', label: 'z' },
      { key: 'band', label: 'Band' },
    ]);
  }
}

// A z of exactly 1 may come out a hair to either side, which must not decide its band.
const HAIR = 1e-9;

interface Found {
  readonly trace: number;
  readonly slot: number;
  readonly seconds: number;
  readonly z: number;
}

/** Keeps the largest of all that it is offered, in twice the room that they need. The earlier of two equals wins. */
class Largest {
  floor: number;
  private readonly found: Found[] = [];

  constructor(private readonly limit: number) {
    this.floor = limit > 0 ? 0 : Number.POSITIVE_INFINITY;
  }

  add(found: Found): void {
    if (this.found.push(found) >= Math.max(this.limit * 2, 1024)) this.floor = this.sorted()[this.limit - 1].z;
  }

  sorted(): Found[] {
    this.found.sort((a, b) => b.z - a.z || 0).splice(this.limit);
    return this.found;
  }
}

function bandOf(excess: number): Band {
  return excess < 0.5 - HAIR ? 'green' : excess <= 1 + HAIR ? 'yellow' : 'red';
}

/** Counts every deviation, and lists the `limit` largest, so that memory does not grow with the pairs of events. */
export function findDeviations(
  facts: EventFacts,
  profile: TemporalProfile,
  { zeta, limit }: { zeta: number; limit: number },
  monitor: Monitor,
): TemporalDeviations {
  const { log } = facts;
  const [own, usual] = [log.clock.hours && log.clock.description, profile.workingHours].map(
    (clock) => clock ?? 'calendar time',
  );
  if (own !== usual)
    throw new SluiceError(`The profile counts ${usual}, but the log ${own}.\nGive both logs the same working-hours.`);
  const { starts, ends } = facts.spans();
  const { starts: since, ends: until } = readingsOf(log.clock, { starts, ends });
  const { names, codes } = facts.activities();
  const codeOf = new Map(names.map((name, code) => [name, code]));
  const known = profile.pairs.filter(({ from, to }) => codeOf.has(from) && codeOf.has(to));
  const index = new PairIndex(names.length);
  const [means, stdevs] = [new Float64Array(known.length), new Float64Array(known.length)];
  for (const { from, to, mean, stdev } of known) {
    const slot = index.add(codeOf.get(from) as number, codeOf.get(to) as number);
    [means[slot], stdevs[slot]] = [mean, stdev];
  }
  const activityOf = new Int32Array(log.eventCount).map((_, event) => codes.get(event));
  const [largest, unknownCounts] = [new Largest(limit), [] as number[]];
  let [green, yellow, red, cases] = [0, 0, 0, 0];
  for (let trace = 0; trace < log.caseCount; trace++) {
    const [before, end] = [green + yellow + red, log.offsets.get(trace + 1)];
    for (let earlier = log.offsets.get(trace); earlier < end; earlier++) {
      if ((earlier & 255) === 0) {
        monitor.checkpoint();
        monitor.progress(earlier, log.eventCount);
      }
      for (let later = earlier + 1; later < end; later++) {
        if (!(starts[later] >= ends[earlier])) continue;
        const seconds = (since[later] - until[earlier]) / 1000;
        let slot = index.find(activityOf[earlier], activityOf[later]);
        if (slot < 0) slot = index.add(activityOf[earlier], activityOf[later]);
        if (slot >= known.length) {
          unknownCounts[slot - known.length] = (unknownCounts[slot - known.length] ?? 0) + 1;
          continue;
        }
        const z = Math.abs(seconds - means[slot]) / stdevs[slot];
        if (!(z > zeta + HAIR)) continue;
        const band = bandOf(z - zeta);
        if (band === 'green') green++;
        else if (band === 'yellow') yellow++;
        else red++;
        if (z > largest.floor) largest.add({ trace, slot, seconds, z });
      }
    }
    if (green + yellow + red > before) cases++;
  }
  const named = (slot: number) => ({ from: names[index.pairs[slot][0]], to: names[index.pairs[slot][1]] });
  const rows = largest.sorted().map(({ trace, slot, seconds, z }) => ({
    case: log.caseAt(trace).id,
    ...named(slot),
    seconds,
    z: Number.isFinite(z) ? z : null,
    band: bandOf(z - zeta),
  }));
  const unknown = unknownCounts
    .map((count, at) => ({ ...named(known.length + at), count }))
    .sort((a, b) => b.count - a.count);
  const summary = {
    deviations: green + yellow + red,
    cases,
    green,
    yellow,
    red,
    unknown: unknownCounts.reduce((a, b) => a + b, 0),
  };
  const { workingHours } = profile;
  return Object.assign(new TemporalDeviations(zeta, summary, rows, unknown), workingHours && { workingHours });
}
