// Flaws of a log that bend its analysis, after the patterns of Suriadi et al. (2017).

import { caseEnds, counted, startsOf } from 'sluice-pm/experimental';
import { type EventLog, Keys, type Monitor, Table } from 'sluice-pm/sdk';

const CHECKS = {
  missingTime: ['events', 'have no time', 'Unless they have a start, they count in no duration.'],
  dateOnly: [
    'events',
    'have a date but no time of day',
    'Their order within a day, and short waits, cannot be trusted.',
  ],
  tiedTime: [
    'events',
    'have the same time as the one before',
    'Their order is that of the file; order= on read names a sorting column.',
  ],
  outOfOrder: ['events', 'are earlier than the one before', 'sort-events orders them by time.'],
  endsBeforeStart: ['events', 'end before they start', 'They count as taking no time. Check start= and time= on read.'],
  duplicate: [
    'events',
    'repeat an earlier one in every attribute',
    'They count as rework; rename-activities collapse=true joins neighbours.',
  ],
  unpairedStart: [
    'events',
    'only mark the start of work',
    'Each is a step of its own in maps and models until pair-lifecycle joins it to its end.',
  ],
  missingResource: ['events', 'have no resource, though others do', 'The measures of people leave them out.'],
  unfinished: [
    'cases',
    'look unfinished',
    'They have none of the usual ends, and make durations look shorter. mark-open tells them apart.',
  ],
  emptyCase: ['cases', 'have no event', 'They form a variant of their own.'],
} as const;

type Check = keyof typeof CHECKS;

/** The findings as they are said of one event or case. */
const OF_ONE: Record<Check, string> = {
  missingTime: 'has no time',
  dateOnly: 'has a date but no time of day',
  tiedTime: 'has the same time as the one before',
  outOfOrder: 'is earlier than the one before',
  endsBeforeStart: 'ends before it starts',
  duplicate: 'repeats an earlier one in every attribute',
  unpairedStart: 'only marks the start of work',
  missingResource: 'has no resource, though others do',
  unfinished: 'looks unfinished',
  emptyCase: 'has no event',
};

interface Flaw {
  readonly check: Check;
  readonly of: 'events' | 'cases';
  /** It follows the count, as in "12 events have no time". */
  readonly finding: string;
  readonly count: number;
  readonly share: number;
  readonly cases: number;
  /** The ids of the first few. */
  readonly examples: readonly string[];
  readonly advice: string;
}

const DAY = 86_400_000;
const MOST_EXAMPLES = 5;
/** How far back a duplicate is looked for among the events with one time. */
const MOST_TIED = 50;

/** A row for each check of a log's data, passed or not. */
export class DataQuality extends Table<Flaw> {
  static override readonly typeId: string = 'sluice/DataQuality';
  /** @internal Of the log. An earlier release did not store it. */
  declare readonly caseCount?: number;
}

/** "12 events have no time", with any `aside` before the verb. */
export function flawText({ check, of, finding, count }: Flaw, aside = ''): string {
  return `${counted(count, of === 'cases' ? 'case' : 'event')}${aside} ${count === 1 ? OF_ONE[check] : finding}`;
}

class Tally {
  count = 0;
  cases = 0;
  readonly examples: number[] = [];
  private lastCase = -1;

  add(index: number): void {
    this.count++;
    if (index !== this.lastCase && this.cases++ < MOST_EXAMPLES) this.examples.push(index);
    this.lastCase = index;
  }
}

/** Runs every check on a log. */
export function checkData(log: EventLog, monitor: Monitor): DataQuality {
  const checks = Object.keys(CHECKS) as Check[];
  const tallies = Object.fromEntries(checks.map((check) => [check, new Tally()])) as Record<Check, Tally>;
  const { offsets, activityCodes: codes, times, eventAttributes: events } = log;
  const byDay = findDateOnly(log);
  const { lacksEnd } = caseEnds(log);
  const starts = events.times(Keys.start);
  const resources = events.cursor(Keys.resource);
  const isStart = startsOf(log);
  const [hasResources, areSame] = [events.has(Keys.resource), sameness(log)];
  for (let index = 0; index < log.caseCount; index++) {
    monitor.checkpoint();
    const [first, end] = [offsets.get(index), offsets.get(index + 1)];
    if (first === end) tallies.emptyCase.add(index);
    else if (lacksEnd[index]) tallies.unfinished.add(index);
    for (let event = first, before = Number.NaN, tiedFrom = first; event < end; event++) {
      const time = times.get(event);
      if (Number.isNaN(time)) tallies.missingTime.add(index);
      else if (byDay[codes.get(event)]) tallies.dateOnly.add(index);
      if (time < before) tallies.outOfOrder.add(index);
      if (starts.get(event) > time) tallies.endsBeforeStart.add(index);
      if (isStart?.(event)) tallies.unpairedStart.add(index);
      if (hasResources && !resources.moveTo(event)) tallies.missingResource.add(index);
      if (time !== before) tiedFrom = event;
      let twin = Math.max(tiedFrom, event - MOST_TIED);
      while (twin < event && !areSame(twin, event)) twin++;
      if (twin < event) tallies.duplicate.add(index);
      else if (time === before) tallies.tiedTime.add(index);
      if (!Number.isNaN(time)) before = time;
    }
  }
  const rows = checks.map((check) => {
    const [[of, finding, advice], { count, cases, examples }] = [CHECKS[check], tallies[check]];
    const share = count / ((of === 'cases' ? log.caseCount : log.eventCount) || 1);
    return { check, of, finding, count, share, cases, examples: examples.map((index) => log.caseAt(index).id), advice };
  });
  return Object.assign(new DataQuality(rows), { caseCount: log.caseCount });
}

function sameness({ activityCodes, eventAttributes }: EventLog): (a: number, b: number) => boolean {
  const cursors = eventAttributes.keys().map((key) => eventAttributes.cursor(key));
  return (a, b) =>
    activityCodes.get(a) === activityCodes.get(b) &&
    cursors.every((cursor) => {
      const [type, value] = [cursor.moveTo(a), cursor.value];
      return cursor.moveTo(b) === type && Object.is(cursor.value, value);
    });
}

/** By activity: whether its times are all at midnight, in their own zone or in UTC. */
function findDateOnly({ activities, activityCodes, eventAttributes, eventCount }: EventLog): boolean[] {
  const byDay = activities.map(() => true);
  const cursor = eventAttributes.cursor(Keys.time);
  for (let event = 0; event < eventCount; event++) {
    const code = activityCodes.get(event);
    if (byDay[code] && cursor.moveTo(event) === 'date')
      byDay[code] = cursor.value % DAY === 0 || (cursor.value + cursor.offset * 60_000) % DAY === 0;
  }
  return byDay;
}
