// What can be known of a case before its outcome, each thing as a small whole number.
import { executionsOf, openMarks } from 'sluice-pm/experimental';
import { literalOf, nameOf } from 'sluice-pm/plugins/expressions';
import { type AttributeTable, type EventLog, Keys } from 'sluice-pm/sdk';
import { type Binning, binning, type Option } from './binning.js';
import { KnownCase } from './known-case.js';
import type { Outcome } from './outcome.js';
import { followsRoute, routesOf } from './routes.js';

export interface Clue {
  readonly attribute: string;
  readonly ofCase: boolean;
  readonly options: readonly Option[];
  /** Below `BINS`, or -1 where the clue does not apply. Such a case is left out of the clue's test. */
  binOf(known: KnownCase): number;
  /** For a number: how an expression spells it, and its value. */
  readonly number?: { readonly subject: string; of(known: KnownCase): number };
}

const MAX_CASE_KEYS = 100;
const MAX_EVENT_KEYS = 10;
const MAX_ACTIVITIES = 200;
const MAX_ACTIVITIES_WITH_KEYS = 30;
const MAX_ORDERED_CASES = 2000;
/** One activity follows another if it does so in this share of the cases that have both. */
const USUALLY = 0.9;

type Activity = ReturnType<typeof activitiesBefore>[number];

/** The clues that the `sample` of cases suggests; those on case attributes come first. */
export function cluesOf(log: EventLog, outcome: Outcome, sample: Int32Array, ignored: readonly string[]): Clue[] {
  const usable = (table: AttributeTable, own: readonly string[], most: number) =>
    table
      .keys()
      .filter((key) => !own.includes(key) && !ignored.includes(key) && !outcome.restates(key))
      .flatMap((key) => binning(table, key, table === log.caseAttributes) ?? [])
      .slice(0, most);
  const activities = activitiesBefore(log, outcome, sample);
  const ofCases = usable(log.caseAttributes, [Keys.name, ...(openMarks(log) ? ['open'] : [])], MAX_CASE_KEYS).map(
    (values) => attributeClue(values, nameOf(values.key), true, ({ index }) => index),
  );
  // By activity, or every resource would look like a cause of whatever goes with long cases.
  const ofEvents = usable(
    log.eventAttributes,
    [...log.activityKeys, Keys.name, Keys.lifecycle],
    MAX_EVENT_KEYS,
  ).flatMap((values) =>
    activities
      .slice(0, MAX_ACTIVITIES_WITH_KEYS)
      .map(({ code, name }) =>
        attributeClue(values, `first(${nameOf(values.key)}, ${name})`, false, ({ firstEvents }) => firstEvents[code]),
      ),
  );
  return [
    ...ofCases,
    ...(ignored.includes(Keys.name) ? [] : activityClues(log, outcome, activities, sample)),
    ...ofEvents,
  ];
}

function attributeClue(
  { key, binAt, numberAt, optionsOn }: Binning,
  subject: string,
  ofCase: boolean,
  rowOf: (known: KnownCase) => number,
): Clue {
  return {
    attribute: key,
    ofCase,
    options: optionsOn(subject),
    binOf: (known) => (rowOf(known) < 0 ? -1 : binAt(rowOf(known))),
    number: numberAt && { subject, of: (known) => numberAt(rowOf(known)) },
  };
}

/** Having an activity, repeating it, and skipping it. */
function activityClues(log: EventLog, outcome: Outcome, activities: readonly Activity[], sample: Int32Array): Clue[] {
  const routes = outcome.growsWithLength ? routesOf(log, frequentCodes(log, sample), sample) : undefined;
  const countsEvents = executionsOf(log) === undefined;
  return activities.flatMap(({ code, name, next }) => {
    const route = routes && (routes.get(code) ?? { all: [], later: [] });
    const clue = (text: string, holds: (known: KnownCase) => boolean | undefined): Clue => ({
      attribute: Keys.name,
      ofCase: false,
      options: [{ low: 1, high: 1, text }],
      binOf: (known) =>
        known.hadChance && (!route || followsRoute(route, known.everHas)) ? Number(holds(known) ?? -1) : -1,
    });
    const clues = [
      clue(`has(${name})`, ({ firstEvents }) => firstEvents[code] >= 0),
      clue(countsEvents ? `count(${name}) > 1` : `repeats(${name}) > 0`, ({ executions }) =>
        executions[code] > 0 ? executions[code] > 1 : undefined,
      ),
    ];
    if (!next || outcome.isAboutSkips) return clues;
    // A case that ends early lacks all later activities, so only one that got further can be said to have skipped one.
    const skipped = clue(`has(${next.name}) and not has(${name})`, ({ firstEvents }) =>
      firstEvents[next.code] < 0 ? undefined : firstEvents[code] < 0 || firstEvents[code] > firstEvents[next.code],
    );
    return [...clues, skipped];
  });
}

/** The activities of the most cases, whether before the outcome or after it. */
function frequentCodes({ activities, offsets, activityCodes }: EventLog, sample: Int32Array): number[] {
  const counts = new Int32Array(activities.length);
  for (const index of sample)
    for (let event = offsets.get(index); event < offsets.get(index + 1); event++) counts[activityCodes.get(event)]++;
  return [...counts.keys()].sort((a, b) => counts[b] - counts[a]).slice(0, MAX_ACTIVITIES);
}

/** The activities that come before the outcome, most frequent first, each with the most frequent one that follows it. */
function activitiesBefore(log: EventLog, outcome: Outcome, sample: Int32Array) {
  const known = new KnownCase(log, outcome);
  const cases = new Int32Array(log.activities.length);
  for (const index of sample) for (const code of known.moveTo(index).activities) cases[code]++;
  const frequent = log.activities
    .map((activity, code) => ({ code, name: literalOf(activity) }))
    .filter(({ code }) => cases[code] > 0)
    .sort((a, b) => cases[b.code] - cases[a.code])
    .slice(0, MAX_ACTIVITIES);
  const ranks = new Map(frequent.map(({ code }, rank) => [code, rank]));
  const earlier = frequent.map(() => new Int32Array(frequent.length));
  for (const index of sample.filter((_, at) => at % Math.ceil(sample.length / MAX_ORDERED_CASES) === 0)) {
    const order = known.moveTo(index).activities.flatMap((code) => ranks.get(code) ?? []);
    for (let a = 0; a < order.length; a++) for (let b = a + 1; b < order.length; b++) earlier[order[a]][order[b]]++;
  }
  return frequent.map((activity, a) => ({
    ...activity,
    next: frequent.find((_, b) => earlier[a][b] > USUALLY * (earlier[a][b] + earlier[b][a])),
  }));
}
