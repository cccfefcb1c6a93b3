// What can be known of a case before its outcome, each thing as a small whole number.
import { literalOf, nameOf } from 'sluice-pm/plugins/expressions';
import { type AttributeTable, type EventLog, Keys } from 'sluice-pm/sdk';
import type { Outcome } from './outcome.js';

/** A condition on a clue: its bin is from `low` to `high`. `text` spells it as `where=` takes it. */
export interface Option {
  readonly low: number;
  readonly high: number;
  readonly text: string;
}

export interface Clue {
  readonly attribute: string;
  readonly ofCase: boolean;
  readonly options: readonly Option[];
  /** Below `BINS`, or -1 where the clue does not apply. Such a case is left out of the clue's test. */
  binOf(known: KnownCase): number;
}

export const BINS = 100;
const MOST = {
  caseKeys: 100,
  eventKeys: 10,
  activities: 200,
  activitiesWithKeys: 30,
  sampledRows: 20_000,
  orderedCases: 2000,
  cuts: 40,
};
const [NEVER, ONLY_LATER, ONCE, AGAIN] = [0, 1, 2, 3];
/** One activity follows another if it does so in this share of the cases that have both. */
const USUALLY = 0.9;

/** One case at a time, indexed by activity. */
export class KnownCase {
  index = -1;
  /** How the case has each activity. */
  readonly presence: Uint8Array;
  /** The first event of each activity that it has before the outcome. */
  readonly firstEvents: Int32Array;
  /** Those activities, in their order. */
  readonly activities: number[] = [];

  constructor(
    private readonly log: EventLog,
    private readonly outcome: Outcome,
  ) {
    this.presence = new Uint8Array(log.activities.length);
    this.firstEvents = new Int32Array(log.activities.length);
  }

  moveTo(index: number): this {
    const { offsets, activityCodes } = this.log;
    const [first, end] = [offsets.get(index), offsets.get(index + 1)];
    const { presence, firstEvents } = this;
    this.index = index;
    presence.fill(NEVER);
    this.activities.length = 0;
    for (let event = first, stop = first + this.outcome.known[index]; event < end; event++) {
      const code = activityCodes.get(event);
      if (event >= stop) presence[code] ||= ONLY_LATER;
      else if (presence[code] === NEVER) {
        presence[code] = ONCE;
        firstEvents[code] = event;
        this.activities.push(code);
      } else presence[code] = AGAIN;
    }
    return this;
  }
}

/** The clues that the `sample` of cases suggests; those on case attributes come first. */
export function cluesOf(log: EventLog, outcome: Outcome, sample: Int32Array, ignored: readonly string[]): Clue[] {
  const usable = (table: AttributeTable, own: readonly string[], most: number) =>
    table
      .keys()
      .filter((key) => !own.includes(key) && !ignored.includes(key) && !outcome.restates(key))
      .flatMap((key) => binning(table, key, table === log.caseAttributes) ?? [])
      .slice(0, most);
  const activities = activitiesBefore(log, outcome, sample);
  const ofCases = usable(log.caseAttributes, [Keys.name], MOST.caseKeys).map(
    ({ key, binAt, optionsOn }): Clue => ({
      attribute: key,
      ofCase: true,
      options: optionsOn(nameOf(key)),
      binOf: ({ index }) => binAt(index),
    }),
  );
  const ofActivities = activities.map(
    ({ code, name }): Clue => ({
      attribute: Keys.name,
      ofCase: false,
      options: [
        { low: ONCE, high: AGAIN, text: `has(${name})` },
        { low: AGAIN, high: AGAIN, text: `count(${name}) > 1` },
      ],
      binOf: ({ presence }) => presence[code],
    }),
  );
  // A case that ends early lacks all later activities, so only one that got further can be said to have skipped one.
  const skips = (outcome.isAboutSkips ? [] : activities).flatMap(({ code, name, next }): Clue[] => {
    if (!next) return [];
    const options = [{ low: NEVER, high: NEVER, text: `has(${next.name}) and not has(${name})` }];
    return [
      {
        attribute: Keys.name,
        ofCase: false,
        options,
        binOf: ({ presence }) => (presence[next.code] >= ONCE ? presence[code] : -1),
      },
    ];
  });
  // By activity, or every resource would look like a cause of whatever goes with long cases.
  const ofEvents = usable(
    log.eventAttributes,
    [...log.activityKeys, Keys.name, Keys.lifecycle],
    MOST.eventKeys,
  ).flatMap(({ key, binAt, optionsOn }) =>
    activities.slice(0, MOST.activitiesWithKeys).map(
      ({ code, name }): Clue => ({
        attribute: key,
        ofCase: false,
        options: optionsOn(`first(${nameOf(key)}, ${name})`),
        binOf: ({ presence, firstEvents }) => (presence[code] >= ONCE ? binAt(firstEvents[code]) : -1),
      }),
    ),
  );
  return [...ofCases, ...(ignored.includes(Keys.name) ? [] : [...ofActivities, ...skips]), ...ofEvents];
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
    .slice(0, MOST.activities);
  const ranks = new Map(frequent.map(({ code }, rank) => [code, rank]));
  const earlier = frequent.map(() => new Int32Array(frequent.length));
  for (const index of sample.filter((_, at) => at % Math.ceil(sample.length / MOST.orderedCases) === 0)) {
    const order = known.moveTo(index).activities.flatMap((code) => ranks.get(code) ?? []);
    for (let a = 0; a < order.length; a++) for (let b = a + 1; b < order.length; b++) earlier[order[a]][order[b]]++;
  }
  return frequent.map((activity, a) => ({
    ...activity,
    next: frequent.find((_, b) => earlier[a][b] > USUALLY * (earlier[a][b] + earlier[b][a])),
  }));
}

interface Binning {
  readonly key: string;
  binAt(row: number): number;
  optionsOn(subject: string): Option[];
}

/** Numbers are cut at their quantiles, and other values each have a bin, with one for all that are rare. Dates have none. */
function binning(table: AttributeTable, key: string, readsDigits: boolean): Binning | undefined {
  const cursor = table.cursor(key);
  const [numbers, counts] = [[] as number[], new Map<number, { count: number; literal: string }>()];
  const isNamed = (type?: string) => type === 'string' || type === 'id' || type === 'boolean';
  // Steps by the golden ratio never fall into step with the length of the cases.
  for (let at = 0; at < Math.min(table.length, MOST.sampledRows); at++) {
    const type = cursor.moveTo(
      table.length > MOST.sampledRows ? Math.floor(((at * 0.618_033_988_749_895) % 1) * table.length) : at,
    );
    if ((type === 'int' || type === 'float') && Number.isFinite(cursor.value)) numbers.push(cursor.value);
    if (!isNamed(type)) continue;
    const entry = counts.get(cursor.value) ?? {
      count: 0,
      literal: literalOf(type === 'boolean' ? cursor.value === 1 : cursor.text),
    };
    if (entry.count++ === 0) counts.set(cursor.value, entry);
  }
  if (counts.size === 0) return numericBinning(key, table.numbers(key).get, numbers);
  // Some logs keep amounts as text.
  if (
    readsDigits &&
    counts.size > MOST.cuts &&
    [...counts.values()].every(({ literal }) => /^'-?(0|[1-9]\d{0,9})(\.\d+)?'$/.test(literal))
  ) {
    const spelt = [...counts.values()].flatMap(({ count, literal }) =>
      new Array<number>(count).fill(Number(literal.slice(1, -1))),
    );
    return numericBinning(key, (row) => (cursor.moveTo(row) === 'string' ? Number(cursor.text) : Number.NaN), spelt);
  }
  const frequent = [...counts]
    .filter(([, { count }]) => count > 1)
    .sort((a, b) => b[1].count - a[1].count)
    .slice(0, BINS - 1);
  if (counts.size < 2 || frequent.length === 0) return undefined;
  const bins = new Map(frequent.map(([code], bin) => [code, bin]));
  return {
    key,
    binAt: (row) => (isNamed(cursor.moveTo(row)) ? (bins.get(cursor.value) ?? BINS - 1) : -1),
    optionsOn: (subject) =>
      frequent.map(([, { literal }], bin) => ({ low: bin, high: bin, text: `${subject} = ${literal}` })),
  };
}

function numericBinning(
  key: string,
  numberAt: (row: number) => number,
  sample: readonly number[],
): Binning | undefined {
  const sorted = new Float64Array(sample).sort();
  const distinct = [...new Set(sorted)];
  const spaced = () =>
    Array.from({ length: MOST.cuts }, (_, at) => sorted[Math.floor((at * sorted.length) / MOST.cuts)]);
  const cuts = (distinct.length <= MOST.cuts ? distinct : [...new Set(spaced())]).slice(1);
  if (cuts.length === 0) return undefined;
  const binAt = (row: number): number => {
    const value = numberAt(row);
    let bin = 0;
    while (value >= cuts[bin]) bin++;
    return Number.isNaN(value) ? -1 : bin;
  };
  const optionsOn = (subject: string) =>
    cuts.flatMap((cut, at) => [
      { low: at + 1, high: BINS - 1, text: `${subject} >= ${cut}` },
      { low: 0, high: at, text: `${subject} < ${cut}` },
    ]);
  return { key, binAt, optionsOn };
}
