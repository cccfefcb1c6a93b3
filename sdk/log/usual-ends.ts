// Infers the activities with which a log's cases end, and from those which cases seem to be still running.
import { quantiles } from '../statistics/durations.js';
import { logChanceOfMore } from '../statistics/significance.js';
import { formatValue } from '../view/format.js';
import type { EventLog } from './event-log.js';
import { Keys } from './keys.js';
import { openMarks, withOpenMarks } from './open-cases.js';

/** The ends are inferred from about this many events, in cases spread evenly over the log. */
const MAX_EVENTS = 30_000;
/** A case is over with an event if what follows takes under this share of its time so far, as when a work item is closed. */
const AFTERMATH = 0.05;
/** An activity is an end if half of its cases are over with it, or a fifth where they would otherwise have no end. */
const SURE_END = 0.5;
const POSSIBLE_END = 0.2;
/** A case that has been idle for longer than twice this quantile of the waits at its last activity has stopped. */
const LONG_WAIT = 0.95;
/** An end must close this share of its cases by itself, and not beside another end. */
const OWN_SHARE = 0.1;
const RARE = 0.01;
const ENOUGH_CASES = 10;
const NEARLY_ALL = 0.9;
const SIGNIFICANCE = 0.001;

/** How the cases of a log end. */
export interface CaseEnds {
  /** The activities after which cases are usually over, the most common first. A log without a usual end has none. */
  readonly ends: readonly string[];
  /** For each case, 1 if it has events, but none of those ends. */
  readonly lacksEnd: Uint8Array;
  readonly lacking: number;
  /** How many of those stopped so long before the log's last time that they are hardly still running. */
  readonly stalled: number;
  /** Whether the cases without an end gather at the log's last days, as the open cases of an extract do. */
  readonly seemOpen: boolean;
}

const endsByLog = new WeakMap<EventLog, CaseEnds>();

/** Infers how a log's cases end. Cases that are marked open are left out. */
export function caseEnds(log: EventLog): CaseEnds {
  const known = endsByLog.get(log) ?? inferEnds(log);
  endsByLog.set(log, known);
  return known;
}

/** For a view of an unmarked log that seems to have open cases: a sentence that says so. */
export function openCasesRemark(log: EventLog): string | undefined {
  if (openMarks(log)) return undefined;
  const { ends, lacking, seemOpen } = caseEnds(log);
  if (!seemOpen) return undefined;
  const named = ends.slice(0, 3).map((end) => `"${end}"`);
  const listed = [...named, ...(ends.length > named.length ? ['…'] : [])].join(', ');
  return `${formatValue(lacking)} of ${formatValue(log.caseCount)} cases have none of the usual ends (${listed}) and may still be open, but count as finished here. Add mark-open to tell them apart.`;
}

/** A log with its own marks, or else with the cases marked that seem to be open. */
export function markedOrInferred(log: EventLog): EventLog {
  if (openMarks(log) || !caseEnds(log).seemOpen) return log;
  return withOpenMarks(log, { flags: caseEnds(log).lacksEnd, asOf: lastTimeOf(log), rule: 'open' });
}

const lastTimeOf = (log: EventLog): number => log.eventAttributes.timeRange(Keys.time)[1];

/** The last time of a log whose cases are in order. It looks at one event of each case, and so suits a click. */
function latestEndOf({ offsets, times, caseCount }: EventLog): number {
  let latest = Number.NEGATIVE_INFINITY;
  for (let index = 0; index < caseCount; index++) {
    const time = offsets.get(index + 1) > offsets.get(index) ? times.get(offsets.get(index + 1) - 1) : Number.NaN;
    if (time > latest) latest = time;
  }
  return latest;
}

function inferEnds(log: EventLog): CaseEnds {
  const { offsets, activityCodes, times, caseCount } = log;
  const open = openMarks(log)?.flags;
  const isCounted = (index: number): boolean => !open?.[index] && offsets.get(index + 1) > offsets.get(index);
  const sample = sampleOf(log, isCounted);
  const patience = longWaits(log, sample);
  const asOf = latestEndOf(log);
  const isRecent = (event: number): boolean => asOf - times.get(event) < patience[activityCodes.get(event)];
  const ends = chooseEnds(tallyEnds(log, sample, isRecent));
  const isEnd = new Uint8Array(log.activities.length);
  for (const code of ends) isEnd[code] = 1;
  const lacksEnd = new Uint8Array(caseCount);
  const longest = patience.reduce((a, b) => Math.max(a, b), 0);
  const counts = { all: 0, late: 0, lacking: 0, lateLacking: 0, recent: 0 };
  for (let index = 0; index < caseCount && ends.length > 0; index++) {
    if (!isCounted(index)) continue;
    const first = offsets.get(index);
    const last = offsets.get(index + 1) - 1;
    const isLate = Number(asOf - times.get(last) < longest);
    counts.all++;
    counts.late += isLate;
    let event = last;
    while (event >= first && !isEnd[activityCodes.get(event)]) event--;
    if (event >= first) continue;
    lacksEnd[index] = 1;
    counts.lacking++;
    counts.lateLacking += isLate;
    counts.recent += Number(isRecent(last));
  }
  const { all, late, lacking, lateLacking, recent } = counts;
  const gathers = Math.exp(logChanceOfMore(lateLacking, late, lacking, all)) < SIGNIFICANCE;
  return {
    ends: ends.map((code) => log.activities[code]),
    lacksEnd,
    lacking,
    stalled: Number.isFinite(asOf) ? lacking - recent : 0,
    seemOpen: recent > 0 && (recent >= NEARLY_ALL * lacking || gathers),
  };
}

/** It holds the first few cases with each last activity too, so that a rare end is not missed. */
function sampleOf(
  { activities, offsets, activityCodes, caseCount, eventCount }: EventLog,
  isCounted: (index: number) => boolean,
): number[] {
  const sample: number[] = [];
  const lasts = new Int32Array(activities.length);
  for (let index = 0; index < caseCount; index++) {
    if (!isCounted(index)) continue;
    const isNew = lasts[activityCodes.get(offsets.get(index + 1) - 1)]++ < ENOUGH_CASES;
    // Steps by the golden ratio never fall into step with a pattern in the order of the cases.
    if (isNew || (index * 0.618_033_988_749_895) % 1 < MAX_EVENTS / eventCount) sample.push(index);
  }
  return sample;
}

/** By activity: how long a case may plausibly wait after it, in milliseconds. */
function longWaits({ activities, offsets, activityCodes, times }: EventLog, sample: readonly number[]): number[] {
  const waits = activities.map((): number[] => []);
  for (const index of sample) {
    for (let event = offsets.get(index), last = offsets.get(index + 1) - 1; event < last; event++)
      waits[activityCodes.get(event)].push(times.get(event + 1) - times.get(event));
  }
  return waits.map((values) => 2 * quantiles(new Float64Array(values), [LONG_WAIT])[0] || 0);
}

/** How often an activity's cases were over with it: all of them, and those where it is old enough to tell. */
class EndTally {
  readonly cases: number[] = [];
  /** Those that were over the first time that they had it, and those that have it last. */
  readonly closed: number[] = [];
  readonly lasts: number[] = [];
  old = 0;
  oldClosed = 0;

  constructor(readonly code: number) {}

  /** Near the edge of an extract, a case that looks over may only be waiting. */
  get rate(): number {
    if (this.old >= Math.min(ENOUGH_CASES, this.cases.length / 2)) return this.oldClosed / (this.old || 1);
    return this.closed.length >= NEARLY_ALL * this.cases.length ? 1 : 0;
  }
}

function tallyEnds(log: EventLog, sample: readonly number[], isRecent: (event: number) => boolean): EndTally[] {
  const { offsets, activityCodes, times } = log;
  const tallies = log.activities.map((_, code) => new EndTally(code));
  for (const index of sample) {
    const first = offsets.get(index);
    const last = offsets.get(index + 1) - 1;
    const start = times.get(first);
    const end = times.get(last);
    tallies[activityCodes.get(last)].lasts.push(index);
    for (let event = first; event <= last; event++) {
      const tally = tallies[activityCodes.get(event)];
      if (tally.cases.at(-1) === index) continue;
      tally.cases.push(index);
      const time = times.get(event);
      // Equal times on a whole minute may only be a coarse clock.
      const isAftermath = end - time < AFTERMATH * (time - start) && (end > time || time % 60_000 !== 0);
      const isOver = event === last || isAftermath;
      if (isOver) tally.closed.push(index);
      if (isRecent(event)) continue;
      tally.old++;
      tally.oldClosed += Number(isOver);
    }
  }
  return tallies;
}

/** Takes the candidates in turn, and passes over one that only comes shortly before an end that is taken already. */
function chooseEnds(tallies: readonly EndTally[]): number[] {
  const ranked = tallies
    .filter(({ rate }) => rate >= POSSIBLE_END)
    .sort(
      (a, b) =>
        Number(b.rate >= SURE_END) - Number(a.rate >= SURE_END) ||
        b.lasts.length - a.lasts.length ||
        b.closed.length - a.closed.length,
    );
  if (!(ranked[0]?.rate >= SURE_END)) return [];
  const chosen: EndTally[] = [];
  const closers = new Map<number, number>();
  for (const tally of ranked) {
    const { cases, closed, lasts } = tally;
    const [added, addedClosed, addedLasts] = [cases, closed, lasts].map(
      (list) => list.filter((index) => !closers.has(index)).length,
    );
    const own = Math.max(addedClosed, addedLasts);
    const isOwnEnd = lasts.length === cases.length || (own > 1 && own >= OWN_SHARE * cases.length);
    if (own * 2 <= added || !isOwnEnd) continue;
    chosen.push(tally);
    for (const index of cases) closers.set(index, (closers.get(index) ?? 0) + 1);
  }
  // A rare step after the end, such as a correction, closes no case that a later choice has not closed too.
  const isSpare = ({ cases }: EndTally): boolean => cases.every((index) => (closers.get(index) ?? 0) > 1);
  for (const tally of chosen.toSorted((a, b) => a.cases.length - b.cases.length)) {
    if (tally.cases.length > RARE * closers.size || !isSpare(tally)) continue;
    chosen.splice(chosen.indexOf(tally), 1);
    for (const index of tally.cases) closers.set(index, (closers.get(index) ?? 0) - 1);
  }
  return chosen.sort((a, b) => b.cases.length - a.cases.length).map(({ code }) => code);
}
