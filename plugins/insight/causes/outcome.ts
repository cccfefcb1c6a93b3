// What is to be explained, and how much of each case was known before that was settled.
import { openMarks } from 'sluice-pm/experimental';
import { literalOf, nameOf } from 'sluice-pm/plugins/expressions';
import { didYouMean, type EventLog, type ReplayedLog, requireAttribute, SluiceError, UsageError } from 'sluice-pm/sdk';
import { asEvent, twinActivities } from './event-outcome.js';
import { slowness } from './slowness.js';

export interface Outcome {
  /** It completes "cases that …". */
  readonly words: string;
  /** For each case 1 if it has the outcome, 0 if not, and -1 if that is unknown. */
  readonly hits: Int8Array;
  /** For each case, how many of its events came before. */
  readonly known: Int32Array;
  /** For each case, 1 if it got to where the outcome could have come next. Only those are compared by their events. */
  readonly hadChance?: Uint8Array;
  /** Whether an attribute is the outcome in other words. */
  restates(key: string): boolean;
  /** Makes a condition look only at the events before the outcome. */
  bounded?(condition: string): string;
  /** Set where leaving an activity out is itself the outcome. */
  readonly isAboutSkips?: boolean;
  /** Set where going on at all makes the outcome likelier, so that a case is compared only with those that got as far. */
  readonly growsWithLength?: boolean;
}

/** What annotate-log writes. Each says the same as the others. */
const isDiagnosis = (key: string): boolean => key.startsWith('conformance_');

export function outcomeOf(log: EventLog, target: string, replayed?: ReplayedLog): Outcome {
  if (target === 'slow') return slowness(log);
  if (target === 'deviating') return deviating(log, replayed);
  if (target.startsWith('has:')) return having(log, target.slice(4));
  const [, key, value] = /^([^=]+)=(.*)$/s.exec(target) ?? [];
  if (key !== undefined) return valued(log, key, value);
  const hint = log.activities.includes(target)
    ? ` Did you mean "has:${target}"?`
    : didYouMean(target, ['slow', 'deviating']);
  throw new UsageError(`target must be slow, deviating, has:ACTIVITY or KEY=VALUE, not "${target}".${hint}`);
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
    ...asEvent(log, (event) => activityCodes.get(event) === code, [literalOf(activity)]),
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
  if (ofEvents)
    return {
      ...named,
      ...asEvent(log, (event) => codes.get(event) === code, [`${nameOf(key)} = ${literalOf(names[code])}`]),
    };
  // An open case may yet get the value, or lose it.
  const open = key === 'open' ? undefined : openMarks(log)?.flags;
  const hits = new Int8Array(log.caseCount).map((_, index) =>
    codes.get(index) < 0 || open?.[index] ? -1 : Number(codes.get(index) === code),
  );
  // Nothing says when a case attribute was set: at the activity that stands for it, or else at the case's end.
  const twins = twinActivities(log, hits);
  const stops = log.activities.filter((_, activity) => twins[activity]).map(literalOf);
  if (stops.length > 0) return { ...named, ...asEvent(log, (event) => twins[activityCodes.get(event)], stops), hits };
  const known = new Int32Array(log.caseCount).map((_, index) =>
    Math.max(0, offsets.get(index + 1) - offsets.get(index) - 1),
  );
  return { ...named, hits, known, bounded: (condition) => `before(position = events, ${condition})` };
}
