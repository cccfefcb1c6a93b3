// What a filter's form shows to pick from. Each count is what the filter keeps if that one row is picked.
import { observedTimes, openMarks, repeatCounter } from 'sluice-pm/experimental';
import { type Categories, caseTimes, type EventLog, type Format, formatValue, Table } from 'sluice-pm/sdk';
import { type Bar, calendarBars, type EachValue, numberBars } from './bins.js';
import { findAttribute } from './filter-cases.js';

export interface Subject {
  readonly of: keyof typeof DISTRIBUTIONS;
  /** What the filter keeps, and so what is counted. */
  readonly count: 'cases' | 'events';
  readonly attribute?: string;
  readonly period?: string;
  readonly timezone?: string;
}

const [MAX_VALUES, MAX_RANKS] = [500, 60];

export const DISTRIBUTIONS = {
  starts: (log) => byActivity(log, 'Cases that start with it', (codes) => codes.slice(0, 1)),
  ends: (log) => byActivity(log, 'Cases that end with it', (codes) => codes.slice(-1), openMarks(log)?.flags),
  contains: (log) => byActivity(log, 'Cases that have it', (codes) => new Set(codes)),
  repeats,
  values,
  numbers,
  duration(log) {
    const { seconds } = caseTimes(log);
    const title = log.workingHours ? 'Cases by their working time' : 'Cases by their duration';
    return histogram(
      numberBars((visit) => seconds.forEach(visit), true),
      title,
      log.workingHours ? 'hours' : 'duration',
    );
  },
  period,
  variants: (log) =>
    ticks(
      log.variants().map(({ activities, cases }) => ({ value: activities, count: cases })),
      'Cases of each variant',
    ),
  ranks(log) {
    const bars = log
      .variants()
      .slice(0, MAX_RANKS)
      .map(({ cases }, at) => ({ from: at + 1, to: at + 1, count: cases }));
    const cut = log.variantCount > MAX_RANKS ? `, for the first ${MAX_RANKS} of ${formatValue(log.variantCount)}` : '';
    return histogram(bars, `Cases of each variant, the most common first${cut}`);
  },
} satisfies Record<string, (log: EventLog, subject: Omit<Subject, 'of'>) => Table<object>>;

function ticks(all: readonly { value: unknown; count: number }[], title: string): Table<object> {
  const rows = all.filter(({ count }) => count > 0).sort((a, b) => b.count - a.count);
  const cut = rows.length > MAX_VALUES ? `, for the ${MAX_VALUES} most common of ${formatValue(rows.length)}` : '';
  return new Table(rows.slice(0, MAX_VALUES), [{ key: 'value' }, { key: 'count', label: title + cut }]);
}

function histogram(bars: readonly Bar[], label: string, format?: Format): Table<object> {
  return new Table(bars, [
    { key: 'from', format },
    { key: 'to', format },
    { key: 'count', label },
  ]);
}

function byActivity(
  log: EventLog,
  title: string,
  codesOf: (trace: Int32Array) => Iterable<number>,
  open?: ArrayLike<number>,
): Table<object> {
  const rows = log.activities.map((value) => ({ value, count: 0 }));
  for (const { codes, cases, caseIndices } of log.variants()) {
    const count = open ? caseIndices.filter((index) => open[index] === 0).length : cases;
    for (const code of codesOf(codes)) rows[code].count += count;
  }
  return ticks(rows, title);
}

function repeats(log: EventLog): Table<object> {
  const counters = log.activities.map((_, code) => repeatCounter(log, [code]));
  const rows = log.activities.map((value) => ({ value, count: 0 }));
  for (const { codes, caseIndices } of log.variants()) {
    // Only an activity with several events can have been done twice.
    const seen = new Set<number>();
    for (const code of new Set(codes.filter((each) => seen.has(each) || !seen.add(each))))
      for (const index of caseIndices)
        rows[code].count += Number(counters[code](log.offsets.get(index), log.offsets.get(index + 1)) > 0);
  }
  return ticks(rows, 'Cases that repeat it');
}

/** The rows of an attribute's table, each with the case or event that it counts for. */
function rowsOf(
  log: EventLog,
  { count, attribute }: Omit<Subject, 'of'>,
): { categories: Categories; each(visit: (code: number, owner: number) => void): void } {
  const { level, key } =
    count === 'cases' && attribute ? findAttribute(log, attribute) : { level: 'event', key: attribute };
  const table = level === 'case' ? log.caseAttributes : log.eventAttributes;
  const categories = key === undefined ? { names: log.activities, codes: log.activityCodes } : table.categories(key);
  const isByCase = level === 'event' && count === 'cases';
  function each(visit: (code: number, owner: number) => void): void {
    for (let row = 0, index = 0; row < table.length; row++) {
      while (isByCase && log.offsets.get(index + 1) <= row) index++;
      const code = categories.codes.get(row);
      if (code >= 0) visit(code, isByCase ? index : row);
    }
  }
  return { categories, each };
}

const nounOf = ({ count }: Pick<Subject, 'count'>): string => (count === 'cases' ? 'Cases' : 'Events');

function values(log: EventLog, subject: Omit<Subject, 'of'>): Table<object> {
  if (subject.count === 'cases' && !subject.attribute) return ticks([], '');
  const { categories, each } = rowsOf(log, subject);
  const [counts, owners] = [new Int32Array(categories.names.length), new Int32Array(categories.names.length).fill(-1)];
  each((code, owner) => {
    if (owners[code] !== owner) counts[code]++;
    owners[code] = owner;
  });
  return ticks(
    categories.names.map((value, code) => ({ value, count: counts[code] })),
    `${nounOf(subject)} that have it`,
  );
}

function numbers(log: EventLog, subject: Omit<Subject, 'of'>): Table<object> {
  if (!subject.attribute) return histogram([], '');
  const { categories, each } = rowsOf(log, subject);
  const byCode = categories.names.map((name) => (name.trim() === '' ? Number.NaN : Number(name)));
  return histogram(
    numberBars((visit) => each((code, owner) => visit(byCode[code], owner))),
    `${nounOf(subject)} by ${subject.attribute}`,
  );
}

function period(log: EventLog, { count, period, timezone }: Omit<Subject, 'of'>): Table<object> {
  const caseTimesOf = (): Float64Array => (period === 'ended' ? caseTimes(log).ends : observedTimes(log).starts);
  const times = count === 'cases' ? caseTimesOf() : undefined;
  const each: EachValue = (visit) => {
    if (times) times.forEach(visit);
    else for (let event = 0; event < log.eventCount; event++) visit(log.times.get(event), event);
  };
  const { bars, unit } = calendarBars(each, timezone);
  const what =
    count === 'events'
      ? `Events by ${unit}`
      : `Cases by the ${unit} in which they ${period === 'ended' ? 'end' : 'start'}`;
  return histogram(bars, `${what}, in ${timezone ?? 'UTC'}`);
}
