// Compares two groups of cases by activity and by path, after Bolt, de Leoni and van der Aalst (2016).
import { type EventLog, holm, logChanceOfMore, type Monitor, quantiles, rankSum, Table, Tabular } from 'sluice-pm/sdk';
import { type Group, type Profile, profileOf, Use } from './profile.js';

/** The shares of each group's cases that have something. */
export interface Shares {
  readonly share: number;
  readonly otherShare: number;
  /** Cohen's h: 0.2 is small, 0.5 medium and 0.8 large. Above 0, it is more common in the first group. */
  readonly effect: number;
  /** Corrected for the number of all tests of the comparison. */
  readonly p: number;
  readonly significant: boolean;
}

/** The median time in each group. */
export interface Times {
  readonly seconds: number | null;
  readonly otherSeconds: number | null;
  /** Cliff's delta, from −1 to 1. Above 0, the first group is slower. */
  readonly timeEffect: number | null;
  readonly timeP: number | null;
  readonly timeSignificant: boolean;
}

export type ComparedPath = { readonly from: string; readonly to: string } & Shares & Times;
type ComparedActivity = { readonly activity: string } & Shares & Times;

/** The cases of a log that make up a group. */
interface Members {
  readonly log: EventLog;
  readonly indices: Int32Array;
}

/** How two groups of cases differ. Activities and paths are listed with the significant and the larger effects first. */
export class Comparison extends Tabular {
  static override readonly typeId: string = 'sluice/Comparison';

  constructor(
    readonly groups: readonly { readonly name: string; readonly cases: number }[],
    /** Of the whole cases. */
    readonly duration: Times,
    /** Their times are those of work. */
    readonly activities: readonly ComparedActivity[],
    /** Their times are waits. */
    readonly paths: readonly ComparedPath[],
    /** The description of the logs' clock. */
    readonly clock: string,
    /** @internal Of each group. They are absent from a result that an earlier release stored. */
    readonly members?: readonly Members[],
  ) {
    super();
  }

  toJSON(): Omit<Comparison, 'members' | 'toJSON' | 'toTable'> {
    const { members: _, ...figures } = this;
    return figures;
  }

  toTable(): Table<object> {
    return new Table([
      ...this.activities.map(({ activity, ...rest }) => ({ kind: 'activity', from: activity, to: null, ...rest })),
      ...this.paths.map((path) => ({ kind: 'path', ...path })),
    ]);
  }
}

/** With fewer cases in a group, the normal form of the rank-sum test is too rough. */
const LEAST_TIMED = 5;

export function compareGroups(groups: readonly [Group, Group], significance: number, monitor: Monitor): Comparison {
  const names = [...new Set(groups.flatMap(({ log }) => log.activities))];
  const profiles = groups.map((group) => profileOf(group, names, monitor));
  const [size, otherSize] = profiles.map(({ whole }) => whole.cases);
  const paired = (uses: (profile: Profile) => ReadonlyMap<number, Use>) =>
    [...new Set(profiles.flatMap((profile) => [...uses(profile).keys()]))].map((key) => {
      monitor.checkpoint();
      const [ours, theirs] = profiles.map((profile) => uses(profile).get(key) ?? new Use());
      return { key, ...testShares(ours.cases, size, theirs.cases, otherSize), ...testTimes(ours, theirs) };
    });
  const [activities, paths] = [paired((profile) => profile.activities), paired((profile) => profile.paths)];
  const duration = testTimes(profiles[0].whole, profiles[1].whole);
  const rows = [...activities, ...paths];
  const timed = [duration, ...rows].filter(({ timeP }) => timeP !== null);
  const corrected = holm([...rows.map(({ p }) => p), ...timed.map(({ timeP }) => timeP ?? 1)]);
  for (const [at, row] of rows.entries()) [row.p, row.significant] = [corrected[at], corrected[at] <= significance];
  for (const [at, row] of timed.entries())
    [row.timeP, row.timeSignificant] = [corrected[rows.length + at], corrected[rows.length + at] <= significance];
  const strength = (row: Shares & Times) =>
    row.significant || row.timeSignificant
      ? 10 +
        Math.max(
          row.significant ? Math.abs(row.effect) : 0,
          row.timeSignificant ? 2 * Math.abs(row.timeEffect ?? 0) : 0,
        )
      : Math.abs(row.effect);
  for (const list of [activities, paths]) list.sort((a, b) => strength(b) - strength(a));
  return new Comparison(
    groups.map(({ name }, at) => ({ name, cases: profiles[at].whole.cases })),
    duration,
    activities.map(({ key, ...row }) => ({ activity: names[key], ...row })),
    paths.map(({ key, ...row }) => ({
      from: names[Math.floor(key / names.length)],
      to: names[key % names.length],
      ...row,
    })),
    groups[0].log.clock.description,
    groups.map(({ log, has }) => ({
      log,
      indices: new Int32Array(log.caseCount).map((_, index) => index).filter(has),
    })),
  );
}

function testShares(hits: number, size: number, otherHits: number, otherSize: number) {
  const [share, otherShare] = [hits / size, otherHits / otherSize];
  const larger = share >= otherShare ? ([hits, size] as const) : ([otherHits, otherSize] as const);
  const p = Math.min(1, 2 * Math.exp(logChanceOfMore(...larger, hits + otherHits, size + otherSize)));
  const effect = 2 * (Math.asin(Math.sqrt(share)) - Math.asin(Math.sqrt(otherShare)));
  return { share, otherShare, effect, p, significant: false };
}

function testTimes(ours: Use, theirs: Use) {
  const samples = [ours.times(), theirs.times()];
  const [seconds, otherSeconds] = samples.map((sample) => (sample.length > 0 ? quantiles(sample, [0.5])[0] : null));
  const test = samples.every(({ length }) => length >= LEAST_TIMED) ? rankSum(samples[0], samples[1]) : undefined;
  return { seconds, otherSeconds, timeEffect: test?.effect ?? null, timeP: test?.p ?? null, timeSignificant: false };
}
