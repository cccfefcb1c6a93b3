// An outcome that is an event, such as a refusal. Cases are compared as they stood when it could still have come next.
// Where a case is granted and then paid, neither counts: one came in the refusal's place, and the other later.
import { openMarks } from 'sluice-pm/experimental';
import { literalOf } from 'sluice-pm/plugins/expressions';
import type { EventLog } from 'sluice-pm/sdk';
import type { Outcome } from './outcome.js';

/** An activity leads to an outcome if it comes right before this share of them. */
const LEADING_SHARE = 0.02;
/** An activity rules an outcome out if that is this many times rarer after it than in all cases. */
const RULED_OUT = 20;
/** An activity announces an outcome if that follows in this share of its cases. */
const CERTAIN = 0.98;
/** An activity stands for an outcome if their correlation is at least this, and so do announcers that cover this share. */
const SAME_THING = 0.9;
const MIN_CASES = 5;

type EventOutcome = Pick<Outcome, 'hits' | 'known' | 'hadChance' | 'bounded'>;

/** The outcome is a case's first event that passes a test. `spelt` has that test as the arguments of `before`. */
export function asEvent(log: EventLog, isOutcome: (event: number) => boolean, spelt: readonly string[]): EventOutcome {
  const { offsets, activityCodes: codes, caseCount } = log;
  const { hits, known } = untilOutcome(log, isOutcome);
  const settles = settlingActivities(log, hits, known);
  const leads = new Int32Array(log.activities.length);
  const met = new Set<number>();
  let allHits = 0;
  for (let index = 0; index < caseCount; index++) {
    const first = offsets.get(index);
    let event = first;
    while (event < first + known[index] && !settles[codes.get(event)]) event++;
    if (event < first + known[index]) met.add(codes.get(event));
    known[index] = event - first;
    if (hits[index] !== 1) continue;
    allHits++;
    if (event > first) leads[codes.get(event - 1)]++;
  }
  const hadChance = new Uint8Array(caseCount);
  for (let index = 0; index < caseCount; index++) {
    const first = offsets.get(index);
    let stop = first + known[index];
    while (stop > first && leads[codes.get(stop - 1)] < allHits * LEADING_SHARE) stop--;
    known[index] = stop - first;
    hadChance[index] = Number(stop > first);
  }
  const stops = [...spelt, ...[...met].map((code) => literalOf(log.activities[code]))];
  return { hits, known, hadChance, bounded: (condition) => `before(${stops.join(', ')}, ${condition})` };
}

function untilOutcome(log: EventLog, isOutcome: (event: number) => boolean): Pick<Outcome, 'hits' | 'known'> {
  const { offsets, times, caseCount } = log;
  const open = openMarks(log)?.flags;
  const hits = new Int8Array(caseCount);
  const known = new Int32Array(caseCount);
  for (let index = 0; index < caseCount; index++) {
    const first = offsets.get(index);
    const end = offsets.get(index + 1);
    let event = first;
    while (event < end && !isOutcome(event)) event++;
    hits[index] = open?.[index] ? -1 : Number(event < end);
    // What is logged in the outcome's very second belongs to it. Whole minutes may only be a coarse clock.
    const time = event < end ? times.get(event) : Number.NaN;
    while (event > first && time % 60_000 !== 0 && times.get(event - 1) === time) event--;
    known[index] = event - first;
  }
  return { hits, known };
}

/** By activity: whether the matter is settled once a case has it, because the outcome then never comes, or always does. */
function settlingActivities(log: EventLog, hits: Int8Array, known: Int32Array): boolean[] {
  const { offsets, activityCodes: codes, activities } = log;
  const tallies = activities.map(() => ({ cases: 0, hits: 0, lastCase: -1 }));
  const all = { cases: 0, hits: 0 };
  for (let index = 0; index < log.caseCount; index++) {
    if (hits[index] < 0) continue;
    all.cases++;
    all.hits += hits[index];
    for (let event = offsets.get(index), end = event + known[index]; event < end; event++) {
      const tally = tallies[codes.get(event)];
      if (tally.lastCase === index) continue;
      tally.lastCase = index;
      tally.cases++;
      tally.hits += hits[index];
    }
  }
  const announces = tallies.map(
    (tally) => tally.cases >= MIN_CASES && tally.cases < all.cases && tally.hits >= CERTAIN * tally.cases,
  );
  let announced = 0;
  for (let index = 0; index < log.caseCount; index++) {
    let event = offsets.get(index);
    const end = hits[index] === 1 ? event + known[index] : event;
    while (event < end && !announces[codes.get(event)]) event++;
    announced += Number(event < end);
  }
  // An activity that makes a few of the outcomes certain is a cause. Those that announce nearly all only restate it.
  const isRestated = announced >= SAME_THING * all.hits;
  return tallies.map(
    (tally, code) => (isRestated && announces[code]) || tally.hits * all.cases * RULED_OUT < tally.cases * all.hits,
  );
}

/** By activity: whether having it says the same as the outcome, or as its opposite. */
export function twinActivities(log: EventLog, hits: Int8Array): boolean[] {
  const [having, both] = [0, 1].map(() => new Float64Array(log.activities.length));
  let [all, allHits] = [0, 0];
  for (const { codes, caseIndices } of log.variants()) {
    const [size, hit] = [0, 1].map((least) =>
      caseIndices.reduce((sum, index) => sum + Number(hits[index] >= least), 0),
    );
    [all, allHits] = [all + size, allHits + hit];
    for (const code of new Set(codes)) [having[code], both[code]] = [having[code] + size, both[code] + hit];
  }
  return Array.from(having, (size, code) => {
    const spread = Math.sqrt(size * (all - size) * allHits * (all - allHits));
    return Math.abs(both[code] * all - size * allHits) / spread >= SAME_THING;
  });
}
