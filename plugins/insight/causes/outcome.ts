// What is to be explained, and how much of each case was known before that was settled.
import { quantiles } from 'sluice-pm/plugins/statistics';
import {
  type AttributeTable,
  caseTimes,
  didYouMean,
  type EventLog,
  formatValue,
  Keys,
  type ReplayedLog,
  requireAttribute,
  SluiceError,
  UsageError,
} from 'sluice-pm/sdk';

export interface Outcome {
  /** It completes "cases that …". */
  readonly words: string;
  /** For each case 1 if it has the outcome, 0 if not, and -1 if that is unknown. */
  readonly hits: Int8Array;
  /** For each case, how many of its events came before. */
  readonly known: Int32Array;
  /** Whether an attribute is the outcome in other words. */
  restates(key: string): boolean;
  /** Set where leaving an activity out is itself the outcome. */
  readonly isAboutSkips?: boolean;
}

/** An activity leads to an outcome if it comes right before this share of them. */
const LEADING_SHARE = 0.02;
/** An activity stands for an outcome if their correlation is at least this. */
const SAME_THING = 0.9;

/** What annotate-log writes. Each says the same as the others. */
const isDiagnosis = (key: string): boolean => key.startsWith('conformance_');

export function outcomeOf(log: EventLog, target: string, replayed?: ReplayedLog): Outcome {
  if (target === 'slow') return slow(log);
  if (target === 'deviating') return deviating(log, replayed);
  if (target.startsWith('has:')) return having(log, target.slice(4));
  const [, key, value] = /^([^=]+)=(.*)$/s.exec(target) ?? [];
  if (key !== undefined) return valued(log, key, value);
  const hint = log.activities.includes(target)
    ? ` Did you mean "has:${target}"?`
    : didYouMean(target, ['slow', 'deviating']);
  throw new UsageError(`target must be slow, deviating, has:ACTIVITY or KEY=VALUE, not "${target}".${hint}`);
}

/** A case is known to be slow once it has run past the limit. */
function slow(log: EventLog): Outcome {
  requireAttribute(log, 'event', Keys.time, 'target=slow needs times.');
  const { offsets, times, clock } = log;
  const { starts, seconds } = caseTimes(log);
  const [limit, longest] = quantiles(seconds, [0.75, 1]);
  const isSlow = (value: number) => value > limit || (value === limit && limit === longest);
  const hits = Int8Array.from(seconds, (value) => (Number.isNaN(value) ? -1 : Number(isSlow(value))));
  const known = new Int32Array(log.caseCount).map((_, index) => {
    const [first, end] = [offsets.get(index), offsets.get(index + 1)];
    let event = hits[index] === 1 ? first : end;
    while (event < end && !(clock.seconds(starts[index], times.get(event)) > limit)) event++;
    return event - first;
  });
  const within = clock.hours ? ` in ${clock.description}` : '';
  return {
    words: `take ${limit === longest ? '' : 'more than '}${formatValue(limit, 'duration')}${within}`,
    hits,
    known,
    restates: (key) => risesWith(log.caseAttributes, key, seconds),
  };
}

/** Whether a number of the cases is their duration, in whatever unit. */
function risesWith(cases: AttributeTable, key: string, seconds: Float64Array): boolean {
  const numbers = cases.numbers(key);
  let [agree, differ] = [0, 0];
  for (let index = 1; index < Math.min(cases.length, 5000); index++) {
    const sign = (numbers.get(index) - numbers.get(index - 1)) * (seconds[index] - seconds[index - 1]);
    if (sign > 0) agree++;
    if (sign < 0) differ++;
  }
  return agree * 2 > Math.min(cases.length, 5000) && differ * 100 < agree;
}

function deviating(log: EventLog, replayed?: ReplayedLog): Outcome {
  if (!replayed)
    throw new UsageError(
      'target=deviating needs a replayed log. Put a model and align, or declare-check, before this step.',
    );
  const [hits, known] = [new Int8Array(log.caseCount).fill(-1), new Int32Array(log.caseCount)];
  const [all, eventsBefore] = [replayed.cases(), replayed.eventsBeforeDeviating()];
  for (const { id, index, length } of log.cases()) {
    // The log may have been filtered since it was replayed.
    const own = all[index]?.id === id ? all[index] : replayed.caseById(id);
    if (!own || own.diagnosis.fits === null) continue;
    hits[index] = Number(!own.diagnosis.fits);
    known[index] = own.diagnosis.fits ? length : Math.min(length, eventsBefore(own.index));
  }
  return {
    words: 'deviate from the model',
    hits,
    known,
    restates: isDiagnosis,
    isAboutSkips: true,
  };
}

function having(log: EventLog, activity: string): Outcome {
  const code = log.activities.indexOf(activity);
  if (code < 0) throw new SluiceError(`The log has no activity "${activity}".${didYouMean(activity, log.activities)}`);
  const { activityCodes } = log;
  return {
    words: `have "${activity}"`,
    ...untilEvent(log, (event) => activityCodes.get(event) === code),
    restates: () => false,
  };
}

function valued(log: EventLog, given: string, value: string): Outcome {
  const { caseAttributes: cases, eventAttributes: events, offsets, activityCodes } = log;
  const ofEvents = !cases.has(given) && events.has(given);
  const key = ofEvents || cases.has(given) ? given : given.replace(/^case:/, '');
  requireAttribute(log, ofEvents ? 'event' : 'case', key);
  const { names, codes } = (ofEvents ? events : cases).categories(key);
  const code = names.includes(value) ? names.indexOf(value) : names.indexOf(String(Number(value || 'x')));
  if (code < 0) throw new SluiceError(`${key} is never "${value}".${didYouMean(value, names.slice(0, 5000))}`);
  const named = {
    words: `have ${key} = ${value}`,
    restates: (other: string) => other === key || (isDiagnosis(key) && isDiagnosis(other)),
  };
  if (ofEvents) return { ...named, ...untilEvent(log, (event) => codes.get(event) === code) };
  const hits = new Int8Array(log.caseCount).map((_, index) =>
    codes.get(index) < 0 ? -1 : Number(codes.get(index) === code),
  );
  // Nothing says when a case attribute was set: at the activity that stands for it, or else at the case's end.
  const twins = twinActivities(log, hits);
  const known = twins.includes(true)
    ? untilEvent(log, (event) => twins[activityCodes.get(event)]).known
    : new Int32Array(log.caseCount).map((_, index) => Math.max(0, offsets.get(index + 1) - offsets.get(index) - 1));
  return { ...named, hits, known };
}

function twinActivities(log: EventLog, hits: Int8Array): boolean[] {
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

/**
 * The outcome is a case's first event that passes a test. Every case is known up to its last chance of it: its last
 * activity, before any outcome, that leads to one in some cases. What a case did instead is then no cause.
 */
function untilEvent(log: EventLog, isOutcome: (event: number) => boolean): Pick<Outcome, 'hits' | 'known'> {
  const { offsets, activityCodes: codes, times, caseCount } = log;
  const [hits, known] = [new Int8Array(caseCount), new Int32Array(caseCount)];
  const [leads, precedes] = [0, 1].map(() => new Int32Array(log.activities.length));
  let allHits = 0;
  for (let index = 0; index < caseCount; index++) {
    const [first, end] = [offsets.get(index), offsets.get(index + 1)];
    let event = first;
    while (event < end && !isOutcome(event)) event++;
    known[index] = event - first;
    if (event === end) continue;
    // What is logged in the outcome's very second belongs to it. Whole minutes may only be a coarse clock.
    const time = times.get(event);
    while (event > first && time % 60_000 !== 0 && times.get(event - 1) === time) event--;
    [hits[index], known[index]] = [1, event - first];
    allHits++;
    if (event > first) leads[codes.get(event - 1)]++;
    while (--event >= first) precedes[codes.get(event)] = 1;
  }
  for (let index = 0; index < caseCount; index++) {
    const first = offsets.get(index);
    const end = first + known[index];
    let stop = end;
    while (stop > first && leads[codes.get(stop - 1)] < allHits * LEADING_SHARE) stop--;
    // A case that never had the chance is known for as long as it looks like those that had.
    if (stop === first) while (stop < end && precedes[codes.get(stop)]) stop++;
    known[index] = stop - first;
  }
  return { hits, known };
}
